import { map, pipe } from "@millrace/core";
import { describe, expect, test } from "vitest";
import { forEach, memoryAdapter, step, task } from "../src/index.js";
import { atRest, build, failWith, rejection, trigger } from "./support/helpers.js";

/** Declared last step first, so that sorting them goes to the full depth too. */
function chain(length, link, first = trigger()) {
  const steps = {};
  for (let n = length; n > 0; n--) steps[`s${n}`] = link(`s${n - 1}`);
  return { ...steps, s0: first };
}

const increment = (dep) => task([dep], (_, [n]) => n + 1);
const rawIncrement = (dep) =>
  step([dep], (store) =>
    pipe(
      store,
      map((n) => n + 1),
    ),
  );

describe("a chain of 10,000 does not overflow the stack", () => {
  test.each([
    ["tasks", increment],
    ["raw steps", rawIncrement],
    ["both in turn", (dep) => (dep.slice(1) % 2 ? rawIncrement(dep) : increment(dep))],
  ])("of %s", async (_, link) => {
    const wf = build(chain(10_000, link));
    wf.steps.s0.fire(0);
    wf.steps.s0.fire(1);
    expect([await atRest(wf), wf.steps.s10000.get()]).toEqual(["completed", 10_001]);
    expect(await wf.run(5)).toBe(10_005);
  });

  test("when its first step fails", async () => {
    const wf = build(chain(10_000, increment, task([], failWith("boom"))));
    expect((await rejection(wf.run())).step).toBe("s0");
    expect(wf.steps.s10000.status.get()).toBe("skipped");
  });
});

/** Characters that go to and from storage while `use` runs. */
async function traffic(use) {
  const { save, load, clear } = memoryAdapter();
  let characters = 0;
  const count = (text) => {
    characters += 1 + (text?.length ?? 0);
    return text;
  };
  await use({ save: (id, text) => save(id, count(text)), load: (id) => count(load(id)), clear });
  return characters;
}

describe("ten times the size is about ten times the storage work", () => {
  async function expectLinear(size, use) {
    const small = await traffic((persistence) => use(size / 10, persistence));
    const large = await traffic((persistence) => use(size, persistence));
    expect(large / small).toBeLessThan(12);
  }

  test("for a chain of 10,000", () =>
    expectLinear(10_000, async (length, persistence) => {
      expect(await build(chain(length, increment), { persistence }).run(0)).toBe(length);
    }));

  test("for a fan-out of 100,000, and its resumption", () =>
    expectLinear(100_000, async (length, persistence) => {
      let calls = 0;
      const work = (_, n) => (++calls === length ? failWith("the last")() : n);
      const wf = build(
        {
          go: trigger(),
          items: task(["go"], () => Array.from({ length }, (_, n) => n)),
          each: forEach("items", work, { concurrency: 64 }),
          isInOrder: task(
            ["each"],
            (_, [all]) => all.length === length && all.every((n, at) => n === at),
          ),
        },
        { persistence },
      );
      await rejection(wf.run(0, { id: "x" }));
      expect([await wf.run(0, { id: "x" }), calls]).toEqual([true, length + 1]);
    }));

  test("for 5,000 runs", () =>
    expectLinear(5000, async (runs, persistence) => {
      const wf = build(chain(1, increment), { persistence, keep: runs / 5 });
      for (let n = 0; n < runs; n++) await wf.run(n, { id: `run ${1e6 + n}` });
      expect((await wf.listRuns()).length).toBeLessThanOrEqual((runs / 5) * 1.01);
    }));
});
