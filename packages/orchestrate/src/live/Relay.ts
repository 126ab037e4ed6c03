import { batch, type ProducerStore, producer, type Store } from "@millrace/core";
import type { PlanNode } from "../plan/compilePlan.js";
import { buildRaw } from "../steps/buildRaw.js";
import type { RawRecipe } from "../steps/Recipe.js";
import { type Answer, listen } from "../stores/listen.js";
import { isComputed, read, readsLatest } from "../stores/read.js";
import { readOnly } from "../stores/readOnly.js";

/** A dependency's value. Each time a step settles it makes a new one, so an old one is known. */
export interface Delivery {
  readonly value: unknown;
}

/**
 * A raw step with a task above it. Its inputs are fed together, once all have settled, so that it
 * never sees the fast arm of one trigger beside the slow arm of another.
 */
export class Relay {
  readonly node: PlanNode;
  readonly store: Store<unknown>;
  hasBeenFed = false;
  readonly #inlets: readonly ProducerStore<unknown>[];
  readonly #delivered: (Delivery | undefined)[] = [];
  #ending: Answer | undefined;
  #isComputed: boolean | undefined;
  #readsLatest: boolean | undefined;

  constructor(node: PlanNode, recipe: RawRecipe) {
    this.node = node;
    this.#inlets = node.deps.map(() => producer<unknown>());
    this.store = buildRaw(node.name, recipe, this.#inlets.map(readOnly));
  }

  connect(onAnswer: (answer: Answer) => void): () => void {
    return listen(this.store, (answer) => {
      if (answer.kind === "end" || answer.kind === "error") this.#ending = answer;
      onAnswer(answer.kind === "nothing" ? this.#orComputed(answer) : answer);
    });
  }

  /** Feeds what is new. Gives the answer if it is known at once; otherwise the store will send it. */
  feed(deliveries: readonly (Delivery | undefined)[]): Answer | undefined {
    const writes: (() => void)[] = [];
    for (const [index, inlet] of this.#inlets.entries()) {
      const delivery = deliveries[index];
      if (delivery === this.#delivered[index]) continue;
      this.#delivered[index] = delivery;
      // A dependency with no value this time must not show its last one to `combine`.
      if (!delivery) this.#readsLatest ??= readsLatest(this.store);
      if (delivery || this.#readsLatest) writes.push(() => inlet.emit(delivery?.value));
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

  #orComputed(answer: Answer): Answer {
    this.#isComputed ??= isComputed(this.store, this.#inlets);
    return this.#isComputed ? read(this.store) : answer;
  }
}
