import type { PlanNode } from "../steps/compilePlan.js";
import type { StepError } from "../steps/StepError.js";
import type { Copier } from "../storage/encoding.js";

/**
 * How a step has settled.
 * - `done`: it has a value.
 * - `failed`: it threw; `blocked`: a step above it did.
 * - `skipped`: it, or a step above it, chose to give no value.
 * - `unreached`: a source above it has not had a value yet.
 */
export type Outcome = "done" | "failed" | "blocked" | "skipped" | "unreached";

export interface StepResult {
  readonly value: unknown;
  /** Set in a durable run, unless the value is a source's own or cannot be encoded. */
  readonly copy?: Copier | undefined;
}

/**
 * The value to hand to users' code. Each taker gets its own copy, since a resumed run would not see
 * what an earlier one did to it.
 */
export function handOver(result: StepResult | undefined): unknown {
  return result?.copy ? result.copy() : result?.value;
}

/** pending -> running -> an outcome. A new trigger puts a step of any phase back to pending. */
export type Phase = "pending" | "running" | Outcome;

/** The state of one step in one run, or across the triggers of a pipeline. */
export class StepState {
  readonly node: PlanNode;
  phase: Phase = "pending";
  /** How many of its dependencies are pending or running. */
  openDeps: number;
  result: StepResult | undefined;
  failure: StepError | undefined;
  /** Set while a task, fan-out or child pipeline is running. */
  execution: { readonly isOver: boolean; abort(reason: unknown): void } | undefined;

  constructor(node: PlanNode) {
    this.node = node;
    this.openDeps = node.deps.length;
  }

  get isOpen(): boolean {
    return this.phase === "pending" || this.phase === "running";
  }
}
