import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { threadId } from "node:worker_threads";
import { RetryAfter, UnrecoverableError } from "@millrace/messaging";

const forever = () => new Promise(() => {});

const kinds = {
  echo(_signal, data, progress, { log, ...job }) {
    log("begun");
    progress(0.25);
    progress(0.5);
    log("ended");
    return { data, job, threadId };
  },
  /** Ends only when two have begun, and never yields meanwhile. */
  meet(_signal, { folder, name, other }) {
    writeFileSync(`${folder}/${name}`, "");
    while (!existsSync(`${folder}/${other}`));
    return threadId;
  },
  /** Writes a file over and over, so that a test can see it stop. */
  spin(_signal, { file }, progress) {
    progress(0.5);
    for (let i = 0; ; i++) writeFileSync(file, `${i}`);
  },
  flood(_signal, _data, progress) {
    for (let i = 1; i <= 1_000_000; i++) progress(i / 2_000_000);
    return forever();
  },
  async listen(signal, { file }, progress) {
    progress(0.5);
    await once(signal, "abort");
    writeFileSync(file, signal.reason.code);
  },
  retryAfter(_signal, _data, _progress, { attempts }) {
    if (kinds.hasWaited) return attempts;
    kinds.hasWaited = true;
    throw new RetryAfter(1);
  },
  unrecoverable() {
    throw new UnrecoverableError("never");
  },
  fail() {
    throw Object.assign(new RangeError("no"), { code: "E_NO" });
  },
  exit: () => process.exit(3),
  stray() {
    setTimeout(() => {
      throw new Error("stray");
    });
    return forever();
  },
  decimal: () =>
    new (class Decimal {
      toJSON = () => "1.50";
    })(),
  response: () => new Response("body"),
};

export default (signal, data, ...rest) => kinds[data.kind](signal, data, ...rest);
