import { anObject, anything, aString, check, checkOptions } from "@millrace/internal";
import { compilePlan, type Plan } from "../plan/compilePlan.js";
import type { ChildRecipe, SubPipelineRecipe } from "../steps/Recipe.js";
import { whenSettled } from "./attempt.js";
import type { Execution } from "./Execution.js";
import type { Job } from "./Job.js";

/** Far above real use. It stops a child that builds itself without end. */
const NESTING_LIMIT = 500;

export function runSubPipeline(job: Job, { build }: SubPipelineRecipe): void {
  const restored = job.storedResult();
  if (restored) job.restore(restored.value);
  else if (job.begin()) {
    const fail = (thrown: unknown): void => job.fail(thrown);
    whenSettled(
      () => build(job.signal, job.values),
      (child) =>
        whenSettled(
          () => planOf(child, job),
          (plan) => runChild(job, plan),
          fail,
        ),
      fail,
    );
  }
}

function planOf(child: ChildRecipe, { path }: Job): Plan {
  if (path.length > NESTING_LIMIT) {
    throw new RangeError(`subPipeline: children are nested more than ${NESTING_LIMIT} deep`);
  }
  check("subPipeline", "the result of build", child, {
    ...anObject,
    allowed: "{ steps, output? }",
  });
  checkOptions("subPipeline", child, { steps: anything, output: aString });
  return compilePlan("subPipeline", child.steps, child.output);
}

function runChild(job: Job, plan: Plan): void {
  if (job.isOver) return;
  const child = job.execution.child(plan, job.path, () => finish(job, child));
  job.onAbort = (reason) => child.stop(reason);
  child.start();
}

function finish(job: Job, { failure, output, isUndoable, plan }: Execution): void {
  if (isUndoable) job.execution.isUndoable = true;
  if (failure) job.failInside(failure);
  else if (!output && plan.output) job.skip();
  // Compensations are functions inside the child, so a resumed run must build it again to get them.
  else job.succeed({ value: output?.value, isRebuilt: isUndoable });
}
