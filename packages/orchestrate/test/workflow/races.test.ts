// A waitFor that has lost a race takes no message, and every other one does.
import { describe, expect, test } from "vitest";
import { workflow } from "../../src/workflow/index.js";
import { failWith, manual } from "../support/helpers.js";
import { usePostgres } from "../support/storages.js";
import { called, everywhere, run, until, work, working } from "./support.js";

const postgres = await usePostgres();

describe.each(everywhere(postgres.url))("on %s", (_, makeStorage) => {
  test("a message that comes after the race stays for a later wait, fresh and resumed", async () => {
    const remind = manual();
    const fn = async (_, __, run) => {
      const first = await Promise.race([run.waitFor("m"), run.sleep("patience", 1)]);
      await run.step("remind", remind);
      await run.waitFor("resume");
      return [first, (await run.waitFor("m")).value, (await run.waitFor("m")).value];
    };
    const wf = working("raced", fn, { persistence: makeStorage()() });
    const id = await wf.start();
    await called(remind);
    await wf.send(id, "m", "during a step");
    remind.calls[0].resolve();
    await until(wf, id, { status: "waiting", waitingFor: ["resume"] });
    await wf.send(id, "m", "during another wait");
    await wf.send(id, "resume");
    expect(await wf.result(id)).toEqual([undefined, "during a step", "during another wait"]);
  });

  test("a loop that races new waits each time misses no message of either name", async () => {
    const fn = async (_, __, run) => {
      const values = [];
      while (values.length < 6) {
        values.push((await Promise.race([run.waitFor("a"), run.waitFor("b")])).value);
      }
      return values;
    };
    const wf = workflow("either", fn, { persistence: makeStorage()() });
    const id = await wf.start();
    for (const [n, name] of [..."abbaab"].entries()) {
      if (n === 3) work(wf);
      await wf.send(id, name, n);
    }
    expect(await wf.result(id)).toEqual([0, 1, 2, 3, 4, 5]);
  });
});

/** Sends 1 and 2 once `before` has ended, and gives what `after` then makes of the first wait. */
function around(before, after) {
  const wf = working("around", async (_, __, run) => {
    const wait = run.waitFor("m");
    const kept = await before(wait, run);
    await run.step("send", () => wf.send(run.id, "m", 1).then(() => wf.send(run.id, "m", 2)));
    await run.sleep("let them arrive", 1);
    return (await after(wait, run, kept)).value;
  });
  return run(wf);
}

const quick = (run) => run.step("quick", () => {});
const raced = (wait, run) => Promise.race([wait, quick(run)]);
const anew = (_, run) => run.waitFor("m");

test.each([
  ["a race", raced],
  ["an any", (wait, run) => Promise.any([wait, run.step("no", failWith("no")), quick(run)])],
  ["a race that fails", (wait, run) => Promise.race([wait, run.step("no", failWith("no"))])],
  ["an all that fails", (wait, run) => Promise.all([wait, run.step("no", failWith("no"))])],
  ["two races", (wait, run) => raced(wait, run).then(() => raced(wait, run))],
])("a wait that has lost %s takes nothing", async (_, race) => {
  expect(await around((wait, run) => race(wait, run).catch(() => {}), anew)).toBe(1);
});

test.each([
  ["awaited", async (wait) => await wait],
  ["returned", async (wait) => wait],
  ["raced", (wait, run) => Promise.race([wait, run.waitFor("never")])],
])("a wait that has lost goes on when it is %s again", async (_, again) => {
  expect(await around(raced, again)).toBe(1);
});

test.each([
  ["has not been used yet", () => {}],
  ["is awaited elsewhere", (wait, run) => void (async () => await wait)() ?? raced(wait, run)],
  ["has a listener", (wait, run) => void wait.then(() => {}) ?? raced(wait, run)],
  ["is in an all", (wait, run) => void Promise.all([wait, quick(run)])],
  ["is in an any", (wait, run) => void Promise.any([wait, run.step("no", failWith("no"))])],
  [
    "shares its listeners with a step",
    (wait, run) => {
      const [listener] = [() => {}];
      for (const each of [wait, quick(run)]) each.then(listener, listener);
    },
  ],
])("a wait that %s takes its message", async (_, before) => {
  expect(await around(before, anew)).toBe(2);
});
