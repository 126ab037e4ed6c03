import {
  forEach,
  fromTrigger,
  pipeline,
  type StepDefinitions,
  step,
  task,
} from "@millrace/orchestrate";
import type { CheckpointAdapter } from "@millrace/utils";

/** Builds a pipeline of the given size, runs it once, and gives the size that its output shows. */
type Shape = (size: number, persistence: CheckpointAdapter | undefined) => Promise<unknown>;

export const chain: Shape = (size, persistence) => {
  const steps: StepDefinitions = { step0: step(fromTrigger()) };
  for (let n = 1; n <= size; n++) steps[`step${n}`] = task([`step${n - 1}`], (_, [sum]) => sum + 1);
  return pipeline(steps, { name: "chain", persistence }).run(0);
};

export const fanOut: Shape = (size, persistence) =>
  pipeline(
    {
      items: step(fromTrigger<number[]>()),
      each: forEach("items", (_, item: number) => item + 1, { concurrency: 64 }),
      last: task(["each"], (_, [results]: [number[]]) => results.at(-1)),
    },
    { name: "fan-out", persistence },
  ).run(Array.from({ length: size }, (_, index) => index));
