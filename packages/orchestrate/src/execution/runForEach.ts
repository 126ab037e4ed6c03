import { afterIo, invalid } from "@millrace/internal";
import { decode } from "@millrace/utils/codec";
import type { ForEachRecipe } from "../steps/Recipe.js";
import { encodeValue } from "../storage/encoding.js";
import { attempt } from "./attempt.js";
import type { Job } from "./Job.js";
import type { FanOutObserver } from "./Scope.js";
import { StepError } from "./StepError.js";

/**
 * Items that need no I/O would hold the event loop from first to last, and with it the timers that
 * renew a queue's leases. So the lanes pause for a moment after this many.
 */
const ITEMS_BETWEEN_PAUSES = 4096;

export function runForEach(job: Job, recipe: ForEachRecipe): void {
  if (job.scope.isReplay && job.stored?.status !== "success") {
    job.skip();
  } else if (job.begin()) {
    try {
      new FanOut(job, recipe, itemsOf(job.values[0], recipe)).start();
    } catch (thrown) {
      job.fail(thrown);
    }
  }
}

function itemsOf(value: unknown, { deps }: ForEachRecipe): unknown[] {
  const isIterable = typeof value === "object" && value !== null && Symbol.iterator in value;
  if (isIterable) return [...(value as Iterable<unknown>)];
  throw invalid("forEach", `the value of "${deps[0]}"`, value, "an array or another iterable");
}

/** Lanes that each take the next item, do it and store it, until none is left or one has failed. */
class FanOut {
  readonly #job: Job;
  readonly #recipe: ForEachRecipe;
  readonly #items: readonly unknown[];
  readonly #results: unknown[];
  /** A signal for each item, so that listeners which work leaves on it go with it. */
  readonly #inFlight = new Set<AbortController>();
  #observer: FanOutObserver | undefined;
  #pause: Promise<void> | undefined;
  #nextIndex = 0;
  #openLanes = 0;
  #failure: StepError | undefined;

  constructor(job: Job, recipe: ForEachRecipe, items: readonly unknown[]) {
    this.#job = job;
    this.#recipe = recipe;
    this.#items = items;
    this.#results = Array.from({ length: items.length });
  }

  start(): void {
    const { path, scope } = this.#job;
    if (path.length === 1) {
      this.#observer = scope.observer.onFanOut(path[0] as string, this.#items.length);
    }
    this.#job.onAbort = (reason) => {
      this.#leaveProgress();
      for (const controller of this.#inFlight) controller.abort(reason);
    };
    const lanes = Math.max(1, Math.min(this.#recipe.concurrency, this.#items.length));
    this.#openLanes = lanes;
    for (let lane = 0; lane < lanes; lane++) void this.#runLane();
  }

  async #runLane(): Promise<void> {
    const job = this.#job;
    while (this.#nextIndex < this.#items.length && !this.#failure && !job.isOver) {
      const index = this.#nextIndex++;
      const stored = job.scope.journal?.find([...job.path, index])?.value;
      if (stored !== undefined) this.#finishItem(index, job.decoded(stored)?.value);
      else if (!job.scope.isReplay) await this.#runItem(index);
      if ((index + 1) % ITEMS_BETWEEN_PAUSES === 0) {
        this.#pause = new Promise<void>(afterIo).then(() => {
          this.#pause = undefined;
        });
      }
      if (this.#pause) await this.#pause;
    }
    if (--this.#openLanes > 0) return;
    this.#leaveProgress();
    if (this.#failure) job.failInside(this.#failure);
    else job.succeed({ value: this.#results, isRebuilt: true });
  }

  async #runItem(index: number): Promise<void> {
    const job = this.#job;
    const { work, policy } = this.#recipe;
    const controller = new AbortController();
    this.#inFlight.add(controller);
    let result: unknown;
    let text: string | undefined;
    try {
      const item = this.#items[index];
      result = await attempt((signal) => work(signal, item, index), policy, controller.signal);
      if (job.scope.journal) text = encodeValue(result);
    } catch (thrown) {
      // Items in flight go on, so that what they have done is stored for the next go.
      this.#failure ??= new StepError([...job.path, index], thrown);
      return;
    } finally {
      this.#inFlight.delete(controller);
    }
    if (job.isOver) return;
    try {
      if (text !== undefined) {
        result = decode(text);
        const path = [...job.path, index];
        await job.scope.journal?.append({ path, status: "success", value: text });
      }
      this.#finishItem(index, result);
    } catch (storageError) {
      if (!job.isOver) job.scope.halt(storageError);
    }
  }

  #finishItem(index: number, result: unknown): void {
    this.#results[index] = result;
    this.#observer?.onItem();
  }

  #leaveProgress(): void {
    this.#observer?.onEnd();
    this.#observer = undefined;
  }
}
