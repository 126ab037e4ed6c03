// A random workflow, cut off at random points and resumed, does what it does undisturbed.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { workflow } from "../../src/workflow/index.js";
import { usePostgres } from "../support/storages.js";
import { everywhere } from "./support.js";

const postgres = await usePostgres();

const small = fc.nat(3);
const { plan: plans } = fc.letrec((tie) => {
  const node = (kind, fields = {}) => fc.record({ kind: fc.constant(kind), n: small, ...fields });
  const parts = fc.array(tie("plan"), { minLength: 2, maxLength: 3 });
  const leaves = ["step", "undoable", "failing", "sleep", "message", "timeout", "children"];
  return {
    plan: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...leaves).chain(node),
      ...["sequence", "all", "race", "branch"].map((kind) => node(kind, { parts })),
      node("loop", { body: tie("plan") }),
    ),
  };
});

/** Gives a number that depends on every value so far, and on no timing. `trace` gets the timing. */
async function follow(plan, value: number, path: string, world): Promise<number> {
  const { kind, n, parts, body } = plan;
  const { run, trace, act, child } = world;
  const part = (index, given = value) => follow(parts[index], given, `${path}.${index}`, world);
  const mix = (values) => values.reduce((sum, each) => (sum * 31 + each) % 1_000_003, value + 1);
  // Parallel branches share names, so that a name's count must be replayed faithfully too.
  const step = (work, options?) => run.step(`step ${n}`, () => act(path).then(work), options);
  const ways = {
    step: () => step(() => mix([n])),
    undoable: () => step(() => mix([n]), { compensate: (_, result) => world.undo(path, result) }),
    failing: () =>
      step(() => Promise.reject(new Error(`${value}`)), {
        retry: { maxRetries: n, backoff: 1 },
      }).catch(({ message }) => mix([Number(message)])),
    sleep: () => run.sleep("nap", n * 2).then(() => value),
    async message() {
      await run.step("ask", () => act(path).then(() => world.send(path, mix([n]))));
      return (await run.waitFor(path)).value;
    },
    timeout: async () => ((await run.waitFor("never", { timeout: n })) ? -1 : value),
    children: async () =>
      mix(await run.all("children", child, [value, n, 1].slice(0, n), { concurrency: 2 })),
    async sequence() {
      let last = value;
      for (const index of parts.keys()) last = await part(index, last);
      return last;
    },
    all: async () => mix(await Promise.all(parts.map((_, index) => part(index)))),
    async race() {
      const all = parts.map((_, index) => part(index));
      trace.push(
        `${path} won by ${await Promise.race(all.map((each, index) => each.then(() => index)))}`,
      );
      return mix(await Promise.all(all));
    },
    branch: () => part(value % parts.length),
    async loop() {
      let last = value;
      for (let turn = 0; turn <= last % 3; turn++)
        last = await follow(body, last, `${path}/${turn}`, world);
      return last;
    },
  };
  const result = await ways[kind]();
  trace.push(`${path} gave ${result}`);
  world.finished.add(path);
  world.pass();
  return result;
}

async function play(persistence, name: string, plan, fails: boolean, cuts: number[]) {
  const [traces, errors, ranAgain, closings] = [[], [], [], []];
  const [finished, undone] = [new Set(), new Map()];
  let points = 0;
  /** Says whether the workers were cut off at this point. */
  function pass(): boolean {
    if (!cuts.includes(points++)) return false;
    for (const worker of workers) closings.push(worker.close({ timeout: 0 }));
    workers = [wf.work(), child.work()];
    return true;
  }
  const orHang = async () => pass() && new Promise(() => {});
  const act = (path) => {
    if (finished.has(path)) ranAgain.push(path);
    return orHang();
  };
  const child = workflow(
    `${name} child`,
    (_, n: number, run) => run.step("add", () => orHang().then(() => n + 1)),
    { persistence },
  );
  const wf = workflow(
    name,
    async (_, __, run) => {
      const trace = [];
      traces.push(trace);
      const send = (path, value) => wf.send(run.id, path, value, { key: path });
      const undo = (path, result) => orHang().then(() => undone.set(path, result));
      const output = await follow(plan, 0, "top", {
        run,
        trace,
        act,
        child,
        send,
        undo,
        finished,
        pass,
      });
      if (fails) throw new Error(`failed with ${output}`);
      return output;
    },
    { persistence },
  );
  for (const each of [wf, child]) each.on("error", (error) => errors.push(error));
  let workers = [wf.work(), child.work()];
  try {
    const id = await wf.start();
    const output = await wf.result(id).catch(({ message }) => message);
    const steps = (await wf.getRun(id)).steps.map(({ kind, name, status, attempts }) =>
      [kind, name, status, attempts].join(),
    );
    const last = traces.at(-1);
    const longest = traces.reduce(
      (best, trace) => (trace.length > best.length ? trace : best),
      last,
    );
    for (const trace of traces) expect(trace).toEqual(longest.slice(0, trace.length));
    // On a loaded machine, a worker may close before storage has answered.
    const unexpected = errors.filter(({ code }) => code !== "MILLRACE_TIMEOUT");
    expect([ranAgain, unexpected]).toEqual([[], []]);
    return {
      output,
      steps: steps.sort(),
      undone,
      children: (await child.listRuns({ limit: Infinity })).length,
    };
  } finally {
    await Promise.all([...closings, ...workers.map((worker) => worker.close({ timeout: 0 }))]);
  }
}

describe.each(everywhere(postgres.url))("on %s", (storage, makeStorage) => {
  test("cuts change no output, step or compensation, and each replay follows the last", async () => {
    const persistence = makeStorage()();
    const cuts = fc.uniqueArray(fc.nat(30), { minLength: 1, maxLength: 8 });
    let count = 0;
    await fc.assert(
      fc.asyncProperty(plans, fc.boolean(), cuts, async (plan, fails, cuts) => {
        const undisturbed = await play(undefined, "model", plan, fails, []);
        expect(await play(persistence, `model ${count++}`, plan, fails, cuts)).toEqual(undisturbed);
      }),
      {
        seed: Number(process.env.SEED ?? 16),
        numRuns: { memory: 80, SQLite: 20, PostgreSQL: 10 }[storage],
        endOnFailure: true,
      },
    );
  }, 180_000);
});
