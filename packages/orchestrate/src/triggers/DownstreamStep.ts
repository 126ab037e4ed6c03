import { batch, type ProducerStore, producer, type Store } from "@millrace/core";
import {
  isComputed,
  listen,
  read,
  readOnly,
  readsLatest,
  type StoreNotification,
} from "../base/stores.js";
import { handOver, type StepResult } from "../execution/StepState.js";
import type { PlanNode } from "../steps/compilePlan.js";
import { buildRaw, type RawSpec } from "../steps/StepSpec.js";

/**
 * A raw step with a task above it. Its inputs are fed together, once all have settled, so that it
 * never sees the fast arm of one trigger beside the slow arm of another.
 */
export class DownstreamStep {
  readonly node: PlanNode;
  readonly store: Store<unknown>;
  hasBeenFed = false;
  readonly #inputs: readonly ProducerStore<unknown>[];
  /** Each time a step settles it has a new result, so an old one is known by its identity. */
  readonly #delivered: (StepResult | undefined)[] = [];
  #ending: StoreNotification | undefined;
  #isComputed: boolean | undefined;
  #readsLatest: boolean | undefined;

  constructor(node: PlanNode, spec: RawSpec) {
    this.node = node;
    this.#inputs = node.deps.map(() => producer<unknown>());
    this.store = buildRaw(node.name, spec, this.#inputs.map(readOnly));
  }

  connect(onNotification: (notification: StoreNotification) => void): () => void {
    return listen(this.store, (notification) => {
      if (notification.kind === "end" || notification.kind === "error") this.#ending = notification;
      onNotification(
        notification.kind === "nothing" ? this.#orComputed(notification) : notification,
      );
    });
  }

  /**
   * Feeds what is new. Gives the notification if it is known at once; otherwise the store will send
   * it.
   */
  feed(results: readonly (StepResult | undefined)[]): StoreNotification | undefined {
    const writes: (() => void)[] = [];
    for (const [index, input] of this.#inputs.entries()) {
      const result = results[index];
      if (result === this.#delivered[index]) continue;
      this.#delivered[index] = result;
      // A dependency with no value this time must not show its last one to `combine`.
      if (!result) this.#readsLatest ??= readsLatest(this.store);
      if (result || this.#readsLatest) writes.push(() => input.emit(handOver(result)));
    }
    if (writes.length === 0) return { kind: "nothing" };
    const ending = this.#ending;
    this.hasBeenFed = true;
    batch(() => {
      for (const write of writes) write();
    });
    // A derived store that threw has closed our subscription, but it can still be read.
    return ending && this.#orComputed(ending);
  }

  #orComputed(notification: StoreNotification): StoreNotification {
    this.#isComputed ??= isComputed(this.store, this.#inputs);
    return this.#isComputed ? read(this.store) : notification;
  }
}
