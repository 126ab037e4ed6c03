import { filter, map, merge, pipe, throttle } from "@millrace/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { forEach, pipeline, step, subPipeline, task } from "../src/index.js";
import { flush, manual, trigger, useFakeTime } from "./support/helpers.js";

// A value says, for each trigger behind it, which firing it comes from.

const TRIGGERS = ["t0", "t1"];
const LOSSLESS = ["sync", "async", "child", "map", "items"];
const LOSSY = ["filter", "throttle", "merge", "failing", "skipping"];

const scenario = (kinds) =>
  fc.record({
    nodes: fc.array(
      fc.tuple(fc.constantFrom(...kinds), fc.array(fc.nat(), { minLength: 1, maxLength: 3 })),
      { minLength: 1, maxLength: 10 },
    ),
    actions: fc.array(
      fc.tuple(fc.constantFrom("fire", "fire", "finish", "finish", "finish", "reset"), fc.nat()),
      { maxLength: 25 },
    ),
  });

const isOdd = (value) => Object.values(value).some((firing: number) => firing % 2 === 1);

async function play({ nodes, actions }) {
  const mixed = [];
  const slow = manual();
  const join = (values) => {
    const joined = Object.assign({}, ...values);
    const agrees = (value) => Object.keys(value).every((name) => value[name] === joined[name]);
    if (!values.every(agrees)) mixed.push(values);
    return joined;
  };
  const work = (signal, values) => slow(signal, join(values));
  const raw = (dep, operator) => step([dep], (store) => pipe(store, operator));
  const steps = Object.fromEntries(TRIGGERS.map((name) => [name, trigger()]));
  const origins = new Map(TRIGGERS.map((name) => [name, [name]]));
  for (const [index, [kind, picks]] of nodes.entries()) {
    const names = [...origins.keys()];
    const all = picks.map((pick) => names[pick % names.length]);
    const deps = ["map", "filter", "throttle"].includes(kind) ? all.slice(0, 1) : all;
    steps[`n${index}`] = {
      sync: () => task(deps, (_, values) => join(values)),
      async: () => task(deps, work),
      failing: () =>
        task(deps, (_, values) =>
          isOdd(join(values)) ? Promise.reject(new Error("odd")) : join(values),
        ),
      skipping: () => task(deps, work, { skip: (values) => isOdd(join(values)) }),
      child: () =>
        subPipeline(deps, (_, values) => ({
          steps: { only: task([], (signal) => work(signal, values)) },
        })),
      items: () =>
        subPipeline(deps, (_, values) => ({
          steps: {
            list: task([], () => values),
            each: forEach("list", (signal, value) => slow(signal, value)),
            joined: task(["each"], (_, [results]) => join(results)),
          },
        })),
      map: () =>
        raw(
          deps[0],
          map((value) => ({ ...value })),
        ),
      filter: () => raw(deps[0], filter(isOdd)),
      throttle: () => raw(deps[0], throttle(1000)),
      merge: () => step(deps, merge),
    }[kind]();
    origins.set(
      `n${index}`,
      deps.flatMap((dep) => origins.get(dep)),
    );
  }

  const wf = pipeline(steps, { logSize: 100_000 });
  const latest = {};
  let firings = 0;
  const fire = (name) => {
    latest[name] = ++firings;
    wf.steps[name].fire({ [name]: firings });
  };
  const finish = (pick) => {
    const [call] = slow.calls.splice(pick % slow.calls.length, 1);
    call?.resolve(call.args[0]);
    return flush();
  };
  for (const [action, pick] of actions) {
    if (action === "fire") fire(TRIGGERS[pick % 2]);
    else if (action === "finish") await finish(pick);
    else wf.reset();
  }
  for (const name of TRIGGERS) fire(name);
  do await finish(0);
  while (slow.calls.length > 0);

  const events = wf.log.toArray().map(({ value }) => value.status);
  const count = (...statuses) => events.filter((status) => statuses.includes(status)).length;
  expect(mixed).toEqual([]);
  expect(wf.status.get()).not.toBe("active");
  expect(count("success", "error", "aborted")).toBe(count("running"));
  expect(wf.inspect().nodes.filter(({ status }) => status === "running")).toEqual([]);
  return { wf, latest, origins };
}

test("however triggers and results interleave, every step ends on the latest of each trigger", () =>
  fc.assert(
    fc.asyncProperty(scenario(LOSSLESS), async (script) => {
      const { wf, latest, origins } = await play(script);
      expect(wf.status.get()).toBe("completed");
      for (const [name, triggers] of origins) {
        expect(wf.steps[name].get()).toEqual(
          Object.fromEntries(triggers.map((from) => [from, latest[from]])),
        );
      }
      wf.destroy();
    }),
    { seed: 1, numRuns: 400 },
  ));

test("with drops, skips and failures too, no join mixes triggers and the pipeline comes to rest", () => {
  useFakeTime();
  return fc.assert(
    fc.asyncProperty(scenario([...LOSSLESS, ...LOSSY]), async (script) =>
      (await play(script)).wf.destroy(),
    ),
    { seed: 2, numRuns: 1000 },
  );
});
