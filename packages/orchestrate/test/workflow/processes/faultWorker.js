// Works on orders, and also places those that its parent asks for, as a web server would.
import { openSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { defineOrders, fateOf, MESSAGES, openAdapter } from "./order.js";

const { place, leaseMs, logFile } = JSON.parse(process.argv[2]);
const file = openSync(logFile, "a");
let tellsOfWork = false;

// Each line says when the process last looked at the clock, which a worker does as it begins a step.
// A proxy passes for the real clock, without which SQLite's leases get no thread.
let lastLook = 0;
Date.now = new Proxy(Date.now, {
  apply(now) {
    lastLook = now();
    return lastLook;
  },
});

function log(...words) {
  writeSync(file, `${process.pid} ${lastLook} ${words.join(" ")}\n`);
  if (tellsOfWork && words[0] === "ran") process.send("working");
  tellsOfWork &&= words[0] !== "ran";
}

/** Ids and keys make each call safe to repeat. */
async function insist(call) {
  for (;;) {
    try {
      return await call();
    } catch (error) {
      log("error", error.code);
      await sleep(100);
    }
  }
}

// A short timeout soon ends the transactions of a frozen process.
const { order, item } = defineOrders(await insist(() => openAdapter(place, 3000)), log);
for (const wf of [order, item]) {
  wf.on("error", (error) => log("error", error.code));
  await insist(() => wf.work({ concurrency: 16, leaseMs }));
}

async function placeOrder(n) {
  await insist(() => order.start(n, { id: n }));
  for (let note = 0; note < MESSAGES; note++) {
    await sleep((n * (note + 1)) % 50);
    await insist(() => order.send(n, "note", note, { key: `${note}` }));
  }
  if (fateOf(n) === "cancelled") await sleep(n % 70).then(() => insist(() => order.cancel(n)));
}

process.on("message", async (orders) => {
  tellsOfWork = true;
  await Promise.all(orders.map(placeOrder));
  process.send(orders);
});
process.on("disconnect", () => process.exit());
process.send("ready");
