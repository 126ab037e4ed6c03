import { map, merge, pipe, subscribe } from "@millrace/core";
import { describe, expect, test, vi } from "vitest";
import { forEach, memoryAdapter, step, subPipeline, task } from "../src/index.js";
import {
  atRest,
  build,
  failWith,
  flush,
  manual,
  rejection,
  trigger,
  useFakeTime,
} from "./support/helpers.js";
import { storages, usePostgres } from "./support/storages.js";

const postgres = await usePostgres();

const HOUR = 3_600_000;
const called = (work, times = 1) => expect.poll(() => work.calls.length).toBe(times);

/** Gives a function that makes a pipeline as a new process would, on the same storage. */
const processesOn = (connect) => (steps, options?) =>
  build({ go: trigger(), ...steps }, { name: "etl", persistence: connect(), ...options });

function processes() {
  const adapter = memoryAdapter();
  return processesOn(() => adapter);
}

/** Starts run "x", and destroys the pipeline once `until` resolves. */
async function interrupt(wf, until, input: unknown = 1) {
  const running = rejection(wf.run(input, { id: "x" }));
  await until();
  wf.destroy();
  await running;
}

describe.each(storages(postgres.url))("on %s", (_, makeStorage) => {
  test("both answers of skip stand, though the flag has flipped", async () => {
    const start = processesOn(makeStorage());
    let byCard = true;
    const [hang, invoice] = [manual(), vi.fn(() => "invoice")];
    const steps = (card) => ({
      card: task(["go"], card, { skip: () => !byCard }),
      invoice: task(["go"], invoice, { skip: () => byCard }),
      paid: step(["card", "invoice"], merge),
    });
    await interrupt(start(steps(hang)), () => called(hang));
    byCard = false;
    await rejection(start(steps(failWith("declined"))).run(1, { id: "x" }));
    expect(await start(steps(() => "card")).run(1, { id: "x" })).toBe("card");
    expect(invoice).not.toHaveBeenCalled();
  });

  test("retries are counted across a restart, and afresh once the run has failed", async () => {
    const start = processesOn(makeStorage());
    const [hang, work] = [manual(), vi.fn(failWith("down"))];
    const steps = (work) => ({ a: task(["go"], work, { retry: { maxRetries: 2, backoff: 0 } }) });
    const first = vi.fn(hang).mockImplementationOnce(work).mockImplementationOnce(work);
    await interrupt(start(steps(first)), () => called(hang));
    const wf = start(steps(work));
    expect((await wf.getRun("x")).steps.a).toMatchObject({ status: "idle", attempts: 2 });
    await rejection(wf.run(1, { id: "x" }));
    expect([work.mock.calls.length, (await wf.getRun("x")).steps.a.attempts]).toEqual([3, 3]);
    await rejection(wf.run(1, { id: "x" }));
    expect([work.mock.calls.length, (await wf.getRun("x")).steps.a.attempts]).toEqual([6, 6]);
  });

  test("unnamed pipelines with different steps never get each other's runs", async () => {
    const start = processesOn(makeStorage());
    const hang = manual();
    const unnamed = { name: undefined };
    const charge = start(
      { charge: task(["go"], (signal, [n]) => (n === 7 ? "charged" : hang(signal))) },
      unnamed,
    );
    await charge.run(7, { id: 7 });
    await interrupt(charge, () => called(hang));
    const work = vi.fn(() => "refunded");
    const refund = start({ refund: task(["go"], work) }, unnamed);
    const clash = { code: "MILLRACE_RUN_MISMATCH", message: expect.stringContaining("own name") };
    expect(await rejection(refund.run(7, { id: 7 }))).toMatchObject(clash);
    expect(await refund.recover()).toMatchObject([{ id: "x", status: "failed", error: clash }]);
    expect([await refund.getRun(7), await refund.forget(7), work.mock.calls]).toEqual([
      undefined,
      false,
      [],
    ]);

    await refund.run(8, { id: 8 });
    const again = start({ charge: task(["go"], () => "again") }, unnamed);
    expect(await again.run(7, { id: 7 })).toBe("charged");
    expect(await again.listRuns({ limit: 1 })).toMatchObject([{ id: "x" }]);
    expect(await refund.listRuns()).toMatchObject([{ id: "8" }]);
  });
});

describe("a pipeline without a name", () => {
  const unnamed = { name: undefined };
  const pay = task(["go"], () => "paid");

  test("resumes its runs after gaining a step, or under the default name after a renaming", async () => {
    const start = processes();
    const hang = manual();
    await interrupt(start({ pay, mail: task(["pay"], hang) }, unnamed), () => called(hang));
    const grown = start(
      { pay, mail: task(["pay"], hang), added: task(["mail"], () => 1) },
      unnamed,
    );
    await interrupt(grown, () => called(hang, 2));
    const renamed = start({ pay, send: task(["pay"], () => "sent") }, { name: "pipeline" });
    expect([await renamed.run(1, { id: "x" }), renamed.steps.pay.runCount.get()]).toEqual([
      "sent",
      0,
    ]);
  });

  test("judges a run that does not store its steps, as format 1 did not, by its journal", async () => {
    const start = processes();
    await start({ pay }, { name: "pipeline" }).run(7, { id: 7 });
    const refund = start({ refund: task(["go"], () => "refunded") }, unnamed);
    await expect(refund.run(7, { id: 7 })).rejects.toThrow('which has the steps "pay"');
    expect(await start({ pay }, unnamed).run(7, { id: 7 })).toBe("paid");
  });

  test("is told from one in use beside it, even if it has all that one's steps", async () => {
    const start = processes();
    const hang = manual();
    const charge = start({ pay: task(["go"], hang) }, unnamed);
    const refund = start({ pay, undo: task(["pay"], () => "refunded") }, unnamed);
    const charging = charge.run(7, { id: 7 });
    await called(hang);
    await expect(refund.run(7, { id: 7 })).rejects.toThrow("another pipeline without a name");
    expect(await refund.recover()).toEqual([]);
    hang.calls[0].resolve("charged");
    expect(await charging).toBe("charged");
  });
});

test("a task that a failure blocked is not taken for skipped", async () => {
  const first = vi.fn(() => 1).mockImplementationOnce(failWith("boom"));
  const wf = processes()({
    a: task(["go"], first),
    b: task(["a"], () => 2, { skip: () => false }),
  });
  await rejection(wf.run(1, { id: "x" }));
  expect(await wf.run(1, { id: "x" })).toBe(2);
});

describe("what a step does to a value, no other sees", () => {
  const history = task(["go"], () => ["hello"]);
  const push = (_, [list]) => void list.push("reply");

  test.each([
    ["a task's", { history }],
    ["the input", { history: step(["go"], (go) => go) }],
    ["a fan-out's", { history: forEach("go", (_, text) => text) }],
    [
      "a child's",
      { history: subPipeline(["go"], () => ({ steps: { a: task([], () => ["hello"]) } })) },
    ],
    [
      "a rebuilt child's",
      {
        history: subPipeline(["go"], () => ({
          steps: { a: task([], () => ["hello"], { compensate() {} }) },
        })),
      },
    ],
    [
      "a raw step's",
      {
        texts: history,
        history: step(["texts"], (texts) =>
          pipe(
            texts,
            map((all) => [...all]),
          ),
        ),
      },
    ],
  ])("%s", async (_, above) => {
    const start = processes();
    const hang = manual();
    const steps = (last) => ({
      ...above,
      reply: task(["history"], push),
      last: task(["history", "reply"], last),
    });
    await interrupt(start(steps(hang)), () => called(hang), ["hello"]);
    const wf = start(steps((_, [list]) => list));
    const [resumed, fresh] = [await wf.run(["hello"], { id: "x" }), await wf.run(["hello"])];
    wf.steps.go.fire(["hello"]);
    await atRest(wf);
    expect([resumed, fresh, wf.steps.last.get()]).toEqual([["hello"], ["hello"], ["hello"]]);
  });

  test("nor its own next attempt, its fallback, a compensation or the output", async () => {
    const seen = [];
    const spoil = (list) => {
      seen.push([...list]);
      list.push("spoilt");
    };
    const spoilAndFail = (list) => spoil(list) ?? failWith("boom")();
    const retry = { maxRetries: 1, backoff: 0 };
    const start = processes();
    const steps = {
      history: task(["go"], () => ["hello"], { compensate: (_, list) => spoil(list) }),
      a: task(["history"], (_, [list]) => spoilAndFail(list), {
        retry,
        skip: ([list]) => spoil(list),
        fallback: (_, [list]) => spoil(list),
      }),
    };
    const wf = start(steps, { output: "history" });
    subscribe(wf.steps.history, (list) => void list.push("watched"));
    expect(await wf.run(1)).toEqual(["hello"]);
    const each = forEach("go", (_, list) => spoilAndFail(list), { retry });
    await rejection(start({ ...steps, each }).run([["hello"]]));
    expect(seen).toEqual(Array(11).fill(["hello"]));
  });

  test("a raw step's value keeps its identity while nothing changes it", async () => {
    const plan = { price: 5 };
    const wf = processes()({
      plan: step(["go"], (go) =>
        pipe(
          go,
          map(() => plan),
        ),
      ),
      isSame: task(["plan"], (_, [given]) => given === plan),
    });
    expect(await wf.run(1)).toBe(true);
  });
});

describe("a restart during a backoff keeps the count and the rest of the wait", () => {
  const retry = { maxRetries: 2, backoff: HOUR };
  const kinds = [
    ["of a task", (work) => ({ a: task(["go"], work, { retry }) })],
    ["of an item", (work) => ({ a: forEach("go", work, { retry }) })],
    [
      "of a child's task",
      (work) => ({ a: subPipeline(["go"], () => ({ steps: { b: task([], work, { retry }) } })) }),
    ],
    [
      "of a compensation",
      (work) => ({
        a: task(["go"], () => 1, { retry, compensate: work }),
        b: task(["a"], failWith("boom")),
      }),
    ],
  ];

  test.each(kinds)("%s", async (_, steps) => {
    useFakeTime();
    const start = processes();
    const work = vi.fn(failWith("down"));
    await interrupt(start(steps(work)), () => vi.advanceTimersByTimeAsync(HOUR / 2), [1]);
    const recovering = start(steps(work)).recover();
    await vi.advanceTimersByTimeAsync(HOUR / 2 - 1);
    expect(work).toHaveBeenCalledTimes(1);
    await vi.advanceTimersByTimeAsync(1);
    expect(work).toHaveBeenCalledTimes(2);
    await vi.runAllTimersAsync();
    expect([(await recovering)[0].status, work.mock.calls.length]).toEqual(["failed", 3]);
  });

  test("which a clock that was set back does not lengthen", async () => {
    useFakeTime();
    const start = processes();
    const steps = {
      a: task(["go"], vi.fn(() => "done").mockImplementationOnce(failWith("down")), { retry }),
    };
    await interrupt(start(steps), flush);
    vi.setSystemTime(Date.now() - 24 * HOUR);
    const running = start(steps).run(1, { id: "x" });
    await vi.advanceTimersByTimeAsync(HOUR);
    expect(await running).toBe("done");
  });
});

test.each([
  ["task", (work, other) => ({ a: task(["go"], work), other: task(["go"], other) })],
  [
    "item",
    (work, other) => ({ a: forEach("go", (signal, n) => (n === 1 ? work() : other(signal))) }),
  ],
])("the %s that has failed for good is not tried again by an interrupted run", async (_, steps) => {
  const start = processes();
  const work = vi.fn(() => 1).mockRejectedValueOnce(new Error("declined"));
  await interrupt(start(steps(work, manual())), flush, [1, 2]);
  const wf = start(steps(work, () => 2));
  await expect(wf.run([1, 2], { id: "x" })).rejects.toThrow("failed: declined");
  expect(work).toHaveBeenCalledTimes(1);
  await wf.run([1, 2], { id: "x" });
  expect(work).toHaveBeenCalledTimes(2);
});

describe("recoveries", () => {
  /** Each pipeline is left as it is, without a word to storage, as a crash would leave it. */
  async function abandon(times, boot) {
    for (let n = 0; n < times; n++) {
      void boot().recover();
      await flush();
    }
  }

  test("that are stopped, or make progress, are not counted", async () => {
    const start = processes();
    const work = manual();
    const boot = () => start({ a: forEach("go", work, { concurrency: 1 }) }, { maxRecoveries: 1 });
    await interrupt(boot(), flush, [1, 2, 3]);
    for (const isStopped of [true, true, false, false]) {
      const wf = boot();
      void wf.recover();
      await flush();
      if (!isStopped) work.calls.at(-1).resolve();
      else wf.destroy();
      await flush();
    }
    const recovering = boot().recover();
    await flush();
    work.calls.at(-1).resolve();
    expect(await recovering).toMatchObject([{ status: "completed" }]);
  });

  test("that only wait out a backoff are not counted, unless another step is at work", async () => {
    useFakeTime();
    for (const [other, status] of [
      [() => 1, "running"],
      [manual(), "failed"],
    ]) {
      const start = processes();
      const boot = () =>
        start({
          waits: task(["go"], failWith("down"), { retry: { backoff: HOUR } }),
          later: step(["go"], (go) => go),
          other: task(["later"], other),
        });
      await interrupt(boot(), flush);
      await abandon(5, boot);
      expect((await boot().getRun("x")).status).toBe(status);
    }
  });

  test("that crash fail the run and undo it; those of a compensation leave it to run()", async () => {
    const start = processes();
    const [work, undo] = [manual(), manual()];
    const boot = () =>
      start({ held: task(["go"], () => 1, { compensate: undo }), bad: task(["held"], work) });
    await interrupt(boot(), flush);
    await abandon(6, boot);
    expect([work.calls.length, undo.calls.length]).toEqual([4, 3]);
    const wf = boot();
    const crashed = { code: "MILLRACE_RUN_CRASHED" };
    expect(await wf.recover()).toMatchObject([
      { error: { step: "bad", cause: crashed, compensationErrors: [crashed] } },
    ]);
    const running = rejection(wf.run(1, { id: "x" }));
    await called(undo, 4);
    undo.calls[3].resolve();
    await running;
    expect((await wf.getRun("x")).status).toBe("failed");
  });
});
