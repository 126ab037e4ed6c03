import type { PlanNode } from "../plan/compilePlan.js";
import type { Job } from "./Job.js";
import type { StepError } from "./StepError.js";

/**
 * How a step has settled.
 * - `done`: it has a value.
 * - `failed`: it threw; `blocked`: a step above it did.
 * - `skipped`: it, or a step above it, chose to give no value.
 * - `unreached`: a source above it has not had a value yet.
 */
export type Outcome = "done" | "failed" | "blocked" | "skipped" | "unreached";

/** pending -> running -> an outcome. A new trigger puts a cell of any phase back to pending. */
export type Phase = "pending" | "running" | Outcome;

/** The state of one step in one execution. */
export class Cell {
  readonly node: PlanNode;
  phase: Phase = "pending";
  /** How many of its dependencies are pending or running. */
  openDeps: number;
  value: unknown;
  failure: StepError | undefined;
  job: Job | undefined;

  constructor(node: PlanNode) {
    this.node = node;
    this.openDeps = node.deps.length;
  }

  get isOpen(): boolean {
    return this.phase === "pending" || this.phase === "running";
  }
}
