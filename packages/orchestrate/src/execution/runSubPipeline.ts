import { anObject, anything, aString, check, checkOptions } from "@millrace/internal";
import { whenSettled } from "../base/async.js";
import { compilePlan, type Plan } from "../steps/compilePlan.js";
import type { ChildSpec, SubPipelineSpec } from "../steps/StepSpec.js";
import type { ChildExecutor, StepExecution } from "./StepExecution.js";
import { handOver } from "./StepState.js";

/** Far above real use. It stops a child that builds itself without end. */
const NESTING_LIMIT = 500;

export function runSubPipeline(execution: StepExecution, { build }: SubPipelineSpec): void {
  const restored = execution.storedResult();
  if (restored) execution.restore(restored);
  else if (execution.begin()) {
    const fail = (thrown: unknown): void => execution.fail(thrown);
    whenSettled(
      () => build(execution.signal, execution.values()),
      (child) =>
        whenSettled(
          () => planOf(child, execution),
          (plan) => runChild(execution, plan),
          fail,
        ),
      fail,
    );
  }
}

function planOf(child: ChildSpec, { path }: StepExecution): Plan {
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

function runChild(execution: StepExecution, plan: Plan): void {
  if (execution.isOver) return;
  const child = execution.executor.child(plan, execution.path, () => finish(execution, child));
  execution.onAbort = (reason) => child.stop(reason);
  child.start();
}

function finish(
  execution: StepExecution,
  { failure, output, hasCompensation, plan }: ChildExecutor,
): void {
  if (hasCompensation) execution.executor.hasCompensation = true;
  if (failure) execution.failInside(failure);
  else if (!output && plan.output) execution.skip();
  // Compensations are functions inside the child, so a resumed run must build it again to get them.
  else
    execution.succeed({ value: handOver(output), copy: output?.copy, isRebuilt: hasCompensation });
}
