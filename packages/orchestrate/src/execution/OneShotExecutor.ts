import { batch, producer, type Store } from "@millrace/core";
import {
  isComputed,
  listen,
  read,
  readOnly,
  readPresent,
  type StoreNotification,
} from "../base/stores.js";
import type { Plan, PlanNode } from "../steps/compilePlan.js";
import type { StepPath } from "../steps/StepError.js";
import { buildRaw, isTrigger, type RawSpec } from "../steps/StepSpec.js";
import type { ExecutionContext } from "./ExecutionContext.js";
import { Executor } from "./Executor.js";
import { handOver, type StepResult, type StepState } from "./StepState.js";

export interface RunInput extends StepResult {
  readonly step: PlanNode | undefined;
}

/** A run or a child pipeline: each step settles once, and then it is over. */
export class OneShotExecutor extends Executor {
  /** Undefined for a child. */
  readonly #input: RunInput | undefined;
  readonly #onEnd: () => void;
  readonly #subscriptions: (() => void)[] = [];

  constructor(
    plan: Plan,
    context: ExecutionContext,
    path: StepPath,
    input: RunInput | undefined,
    onEnd: () => void,
  ) {
    super(plan, context, path);
    this.#input = input;
    this.#onEnd = onEnd;
  }

  child(plan: Plan, path: StepPath, onEnd: () => void): Executor {
    return new OneShotExecutor(plan, this.context, path, undefined, onEnd);
  }

  override stop(reason: unknown): void {
    super.stop(reason);
    for (const unsubscribe of this.#subscriptions.splice(0))
      this.context.observer.publish(unsubscribe);
  }

  protected onSettled(): void {
    this.stop(undefined);
    this.#onEnd();
  }

  protected startReactive(step: StepState): void {
    const { node } = step;
    const { spec } = node;
    try {
      if (node === this.#input?.step) this.settle(step, "done", this.#input);
      else if (this.#input && isTrigger(spec)) this.settle(step, "unreached");
      else if (spec.kind === "source") this.#startSource(step, spec.store);
      else this.#startRaw(step, spec as RawSpec);
    } catch (thrown) {
      this.failReactive(step, thrown);
    }
  }

  #startSource(step: StepState, store: Store<unknown>): void {
    const isNeeded = step.node.dependants.length > 0 || step.node === this.plan.output;
    const consider = this.#awaitNotification(step, store, (notification) => {
      if (notification?.kind === "value" || notification?.kind === "error") return notification;
      const isOver = notification?.kind === "end" || !isNeeded;
      return readPresent(store) ?? (isOver ? { kind: "end" } : undefined);
    });
    consider();
  }

  /** Builds the step afresh over stores that each give one value and end. */
  #startRaw(step: StepState, spec: RawSpec): void {
    const deps = step.node.deps.map((node) => this.stepOf(node));
    const inputs = deps.map(() => producer<unknown>());
    const store = buildRaw(step.node.name, spec, inputs.map(readOnly));
    const consider = this.#awaitNotification(step, store, (notification) => {
      if (notification?.kind === "value" || notification?.kind === "error") return notification;
      // With no dependencies it is a source in all but name.
      if (deps.length === 0) return readPresent(store) ?? notification;
      return notification && isComputed(store, inputs) ? read(store) : notification;
    });
    batch(() => {
      for (const [index, { phase, result }] of deps.entries()) {
        if (phase === "done") inputs[index]?.emit(handOver(result));
      }
      for (const input of inputs) input.complete();
    });
    consider();
  }

  /**
   * Settles the step by the first burst of notifications that `decide` can make something of. It
   * waits for a microtask, since inside a batch or a watcher the notifications have yet to be sent.
   */
  #awaitNotification(
    step: StepState,
    store: Store<unknown>,
    decide: (notification: StoreNotification | undefined) => StoreNotification | undefined,
  ): () => void {
    let best: StoreNotification | undefined;
    let isDue = false;
    const consider = (): void => {
      if (isDue || !step.isOpen) return;
      isDue = true;
      void Promise.resolve().then(() => {
        isDue = false;
        if (this.isStopped || !step.isOpen) return;
        const notification = decide(best);
        if (notification) this.settleBy(step, notification);
      });
    };
    const unsubscribe = listen(store, (notification) => {
      if (notification.kind === "value" || notification.kind === "error" || best?.kind !== "value")
        best = notification;
      consider();
    });
    if (this.isStopped) unsubscribe();
    else this.#subscriptions.push(unsubscribe);
    return consider;
  }
}
