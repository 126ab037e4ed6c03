import { map, pipe, type Store, state } from "@millrace/core";
import { expectTypeOf, test } from "vitest";
import {
  type CheckpointAdapter,
  type CheckpointedStore,
  checkpoint,
  executionLog,
  forEach,
  fromTrigger,
  memoryAdapter,
  type Pipeline,
  pipeline,
  type StepEvent,
  type SubPipelineDef,
  type SubPipelineOpts,
  type SubPipelineStepDef,
  step,
  subPipeline,
  type TaskStatus,
  task,
  track,
} from "../src/index.js";

const go = step(fromTrigger<string>());

test("each step keeps its own type", () => {
  const wf = pipeline({
    go,
    size: task(["go"], async (_, [text]: [string]) => text.length),
    loose: task(["go", "size"], (_, [text, size]) => `${text.trim()} ${size}`),
    raw: step(["size"], (size) =>
      pipe(
        size,
        map((n) => n > 1),
        track(),
      ),
    ),
    each: forEach("loose", async (_, letter: string, index) => [letter, index] as const),
    child: subPipeline(["each"], () => ({
      steps: { a: task([], () => 1n), b: task(["a"], () => true) },
    })),
  });
  expectTypeOf(wf.steps.go.fire).parameter(0).toEqualTypeOf<string>();
  expectTypeOf(wf.steps.size.get()).toEqualTypeOf<number | undefined>();
  expectTypeOf(wf.steps.size.status).toEqualTypeOf<Store<TaskStatus>>();
  expectTypeOf(wf.steps.raw.meta.get().count).toEqualTypeOf<number>();
  expectTypeOf(wf.steps.each.get()).toEqualTypeOf<(readonly [string, number])[] | undefined>();
  expectTypeOf(wf.steps.each.progress.get()).toEqualTypeOf<number>();
  expectTypeOf(wf.steps.child.get()).toEqualTypeOf<boolean | undefined>();
  const all: Pipeline[] = [wf];
  expectTypeOf(all).toBeArray();
});

test("run takes the trigger's type and gives the output's", () => {
  const steps = { go, size: task(["go"], () => 1), text: task(["size"], () => "a") };
  expectTypeOf(pipeline(steps).run("a")).resolves.toEqualTypeOf<string>();
  expectTypeOf(pipeline(steps, { output: "size" }).run("a")).resolves.toEqualTypeOf<number>();
  expectTypeOf(pipeline({ a: task([], () => 1) }).run()).resolves.toEqualTypeOf<number>();
  pipeline({ go: step(fromTrigger()) }).run();
  // @ts-expect-error: the trigger takes a string
  pipeline(steps).run(1);
  // @ts-expect-error: there is no such step
  pipeline(steps, { output: "sise" });
});

test("options see the values and the result", () => {
  const wf = pipeline({
    go,
    a: task(["go"], (_, [text]: [string]) => text.length, {
      skip: ([text]) => expectTypeOf(text).toEqualTypeOf<string>(),
      fallback: null,
      compensate: (_, size) => expectTypeOf(size).toEqualTypeOf<number>(),
    }),
    b: task(["go"], () => 1, {
      fallback: async (error) => error.message,
      skip: ([text]) => text === "",
    }),
  });
  expectTypeOf(wf.steps.a.get()).toEqualTypeOf<number | null | undefined>();
  expectTypeOf(wf.steps.b.get()).toEqualTypeOf<number | string | undefined>();
});

test("a misspelt dependency does not compile", () => {
  // @ts-expect-error: in a task
  pipeline({ go, a: task(["go", "og"], () => 1) });
  // @ts-expect-error: in a raw step
  pipeline({ go, a: step(["og"], (store) => store) });
  // @ts-expect-error: in a fan-out
  pipeline({ go, a: forEach("og", () => 1) });
  // @ts-expect-error: of a child
  pipeline({ go, a: subPipeline(["og"], () => ({ steps: {} })) });
  // @ts-expect-error: inside a child, which cannot see its parent's steps
  pipeline({ go, a: subPipeline(["go"], () => ({ steps: { b: task(["go"], () => 1) } })) });
});

test("names that are made at run time are left to the check at run time", () => {
  const names: string[] = ["go"];
  pipeline({ go, a: task(names, () => 1) });
  pipeline(Object.fromEntries(names.map((name) => [name, task([`${name}0`], () => 1)])));
});

test("operators keep the value's type", () => {
  const saved = pipe(state(1), track(), checkpoint("n", memoryAdapter()));
  expectTypeOf(saved.get()).toEqualTypeOf<number>();
  expectTypeOf(saved.meta.get().recovered).toEqualTypeOf<boolean>();
});

test("checkpoint, track and subPipeline take one type argument", () => {
  const adapter: CheckpointAdapter = memoryAdapter();
  const saved = pipe(state(1), track<number>({ name: "n" }), checkpoint<number>("n", adapter, {}));
  expectTypeOf(saved).toEqualTypeOf<CheckpointedStore<number>>();
  expectTypeOf(pipe(fromTrigger<string>(), track<string>()).meta.get().count).toBeNumber();
  // @ts-expect-error: the values are strings
  pipe(state("a"), track<number>());
  const tracking: ReturnType<typeof track> = track();
  const saving: ReturnType<typeof checkpoint> = checkpoint("n", adapter);
  expectTypeOf(saving(tracking(state(1))).get()).toBeNumber();

  const options: SubPipelineOpts = { name: "child" };
  const child = subPipeline<number>(
    ["go"],
    (_, [text]): SubPipelineDef => ({ steps: { n: task([], () => text.length) }, output: "n" }),
    options,
  );
  expectTypeOf(child).toEqualTypeOf<SubPipelineStepDef<number>>();
  const inline = subPipeline<string>(["go"], async (_, [text]: [string]) => ({
    steps: { same: task([], () => text) },
  }));
  const wf = pipeline({ go, child, inline }, { output: "child" });
  expectTypeOf(wf.run("a")).resolves.toEqualTypeOf<number>();
  expectTypeOf(wf.steps.inline.get()).toEqualTypeOf<string | undefined>();
});

test("an execution log takes any pipeline", () => {
  const log = executionLog({ maxSize: 10, persistence: memoryAdapter() });
  log.connect(pipeline({ go, a: task(["go"], () => 1) }));
  expectTypeOf(log.forStep("a")).toExtend<StepEvent[]>();
});
