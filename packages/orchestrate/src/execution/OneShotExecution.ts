import { batch, producer, type Store } from "@millrace/core";
import type { Plan, PlanNode } from "../plan/compilePlan.js";
import { buildRaw } from "../steps/buildRaw.js";
import { isTrigger, type RawRecipe } from "../steps/Recipe.js";
import { type Answer, listen } from "../stores/listen.js";
import { isComputed, read, readPresent } from "../stores/read.js";
import { readOnly } from "../stores/readOnly.js";
import type { Cell } from "./Cell.js";
import { Execution } from "./Execution.js";
import type { Scope } from "./Scope.js";
import type { StepPath } from "./StepError.js";

export interface RunInput {
  readonly step: PlanNode | undefined;
  readonly value: unknown;
}

/** A run or a child pipeline: each step settles once, and then it is over. */
export class OneShotExecution extends Execution {
  /** Undefined for a child. */
  readonly #input: RunInput | undefined;
  readonly #onEnd: () => void;
  readonly #subscriptions: (() => void)[] = [];

  constructor(
    plan: Plan,
    scope: Scope,
    path: StepPath,
    input: RunInput | undefined,
    onEnd: () => void,
  ) {
    super(plan, scope, path);
    this.#input = input;
    this.#onEnd = onEnd;
  }

  child(plan: Plan, path: StepPath, onEnd: () => void): Execution {
    return new OneShotExecution(plan, this.scope, path, undefined, onEnd);
  }

  override stop(reason: unknown): void {
    super.stop(reason);
    for (const unsubscribe of this.#subscriptions.splice(0))
      this.scope.observer.publish(unsubscribe);
  }

  protected onSettled(): void {
    this.stop(undefined);
    this.#onEnd();
  }

  protected startReactive(cell: Cell): void {
    const { node } = cell;
    const { recipe } = node;
    try {
      if (node === this.#input?.step) this.settle(cell, "done", this.#input.value);
      else if (this.#input && isTrigger(recipe)) this.settle(cell, "unreached");
      else if (recipe.kind === "source") this.#startSource(cell, recipe.store);
      else this.#startRaw(cell, recipe as RawRecipe);
    } catch (thrown) {
      this.failReactive(cell, thrown);
    }
  }

  #startSource(cell: Cell, store: Store<unknown>): void {
    const isNeeded = cell.node.dependants.length > 0 || cell.node === this.plan.output;
    const consider = this.#awaitAnswer(cell, store, (answer) => {
      if (answer?.kind === "value" || answer?.kind === "error") return answer;
      const isOver = answer?.kind === "end" || !isNeeded;
      return readPresent(store) ?? (isOver ? { kind: "end" } : undefined);
    });
    consider();
  }

  /** Builds the step afresh over stores that each give one value and end. */
  #startRaw(cell: Cell, recipe: RawRecipe): void {
    const deps = cell.node.deps.map((node) => this.cellOf(node));
    const inlets = deps.map(() => producer<unknown>());
    const store = buildRaw(cell.node.name, recipe, inlets.map(readOnly));
    const consider = this.#awaitAnswer(cell, store, (answer) => {
      if (answer?.kind === "value" || answer?.kind === "error") return answer;
      // With no dependencies it is a source in all but name.
      if (deps.length === 0) return readPresent(store) ?? answer;
      return answer && isComputed(store, inlets) ? read(store) : answer;
    });
    batch(() => {
      for (const [index, { phase, value }] of deps.entries()) {
        if (phase === "done") inlets[index]?.emit(value);
      }
      for (const inlet of inlets) inlet.complete();
    });
    consider();
  }

  /**
   * Settles the cell by the first burst of messages that `decide` can make something of. It waits
   * for a microtask, since inside a batch or a watcher the messages have yet to be sent.
   */
  #awaitAnswer(
    cell: Cell,
    store: Store<unknown>,
    decide: (answer: Answer | undefined) => Answer | undefined,
  ): () => void {
    let best: Answer | undefined;
    let isDue = false;
    const consider = (): void => {
      if (isDue || !cell.isOpen) return;
      isDue = true;
      void Promise.resolve().then(() => {
        isDue = false;
        if (this.isStopped || !cell.isOpen) return;
        const answer = decide(best);
        if (answer) this.settleBy(cell, answer);
      });
    };
    const unsubscribe = listen(store, (answer) => {
      if (answer.kind === "value" || answer.kind === "error" || best?.kind !== "value")
        best = answer;
      consider();
    });
    if (this.isStopped) unsubscribe();
    else this.#subscriptions.push(unsubscribe);
    return consider;
  }
}
