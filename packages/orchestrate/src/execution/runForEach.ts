import { afterIo, invalid, newAbortController, toError } from "@millrace/internal";
import { StepError, type StepPath } from "../steps/StepError.js";
import type { ForEachSpec } from "../steps/StepSpec.js";
import { copierOnceChanged, encodeError, encodeValue } from "../storage/encoding.js";
import type { FanOutObserver } from "./ExecutionContext.js";
import { attempt } from "./retryAndTimeout.js";
import type { StepExecution } from "./StepExecution.js";
import { handOver, type StepResult } from "./StepState.js";

/**
 * Items that need no I/O would hold the event loop from first to last, and with it the timers that
 * renew a queue's leases. So the loops pause for a moment after this many.
 */
const ITEMS_BETWEEN_PAUSES = 4096;

export function runForEach(execution: StepExecution, spec: ForEachSpec): void {
  if (execution.context.isCompensating && execution.stored?.status !== "success") {
    execution.skip();
  } else if (execution.begin()) {
    try {
      new FanOut(execution, spec, itemsOf(execution.values()[0], spec)).start();
    } catch (thrown) {
      execution.fail(thrown);
    }
  }
}

function itemsOf(value: unknown, { deps }: ForEachSpec): unknown[] {
  const isIterable = typeof value === "object" && value !== null && Symbol.iterator in value;
  if (isIterable) return [...(value as Iterable<unknown>)];
  throw invalid("forEach", `the value of "${deps[0]}"`, value, "an array or another iterable");
}

/**
 * Concurrent loops that each take the next item, do it and store it, until none is left or one has
 * failed.
 */
class FanOut {
  readonly #execution: StepExecution;
  readonly #spec: ForEachSpec;
  readonly #items: readonly unknown[];
  readonly #results: (StepResult | undefined)[];
  /** A signal for each item, so that listeners which work leaves on it go with it. */
  readonly #inFlight = new Set<AbortController>();
  #observer: FanOutObserver | undefined;
  #pause: Promise<void> | undefined;
  #nextIndex = 0;
  #openLoops = 0;
  #failure: StepError | undefined;

  constructor(execution: StepExecution, spec: ForEachSpec, items: readonly unknown[]) {
    this.#execution = execution;
    this.#spec = spec;
    this.#items = items;
    this.#results = Array.from({ length: items.length });
  }

  start(): void {
    const { path, context } = this.#execution;
    if (path.length === 1) {
      this.#observer = context.observer.onFanOut(path[0] as string, this.#items.length);
    }
    this.#execution.onAbort = (reason) => {
      this.#endProgress();
      for (const controller of this.#inFlight) controller.abort(reason);
    };
    const loops = Math.max(1, Math.min(this.#spec.concurrency, this.#items.length));
    this.#openLoops = loops;
    for (let loop = 0; loop < loops; loop++) void this.#runLoop();
  }

  async #runLoop(): Promise<void> {
    const execution = this.#execution;
    while (this.#nextIndex < this.#items.length && !this.#failure && !execution.isOver) {
      const index = this.#nextIndex++;
      const path = [...execution.path, index];
      const stored = execution.context.journal?.find(path);
      if (stored?.value !== undefined) this.#finishItem(index, execution.decoded(stored.value));
      else if (stored?.isExhausted) {
        this.#failure = new StepError(path, execution.decoded(stored.error as string)?.value);
      } else if (!execution.context.isCompensating) await this.#runItem(index, path);
      if ((index + 1) % ITEMS_BETWEEN_PAUSES === 0) {
        this.#pause = new Promise<void>(afterIo).then(() => {
          this.#pause = undefined;
        });
      }
      if (this.#pause) await this.#pause;
    }
    if (--this.#openLoops > 0) return;
    this.#endProgress();
    const results = this.#results;
    const copy = (): unknown[] => results.map(handOver);
    if (this.#failure) execution.failInside(this.#failure);
    else {
      const value = results.map((result) => result?.value);
      execution.succeed({ value, copy: execution.context.journal && copy, isRebuilt: true });
    }
  }

  async #runItem(index: number, path: StepPath): Promise<void> {
    const execution = this.#execution;
    const { context } = execution;
    const { work, policy } = this.#spec;
    const controller = newAbortController();
    this.#inFlight.add(controller);
    let value: unknown;
    let text: string | undefined;
    try {
      const item = this.#items[index];
      const copy = context.journal && policy.maxRetries > 0 ? copierOnceChanged(item) : undefined;
      value = await attempt({
        context,
        path,
        policy,
        signal: controller.signal,
        work: (signal) => work(signal, copy ? copy() : item, index),
      });
      if (context.journal) text = encodeValue(value);
    } catch (thrown) {
      // Items in flight go on, so that what they have done is stored for the next resumption.
      this.#failure ??= new StepError(path, thrown);
      if (context.journal && !execution.isOver) {
        const error = encodeError(toError(thrown));
        void context.store({ path, status: "error", error, isExhausted: true });
      }
      return;
    } finally {
      this.#inFlight.delete(controller);
    }
    if (execution.isOver) return;
    try {
      if (text === undefined) return this.#finishItem(index, { value });
      await context.journal?.append({ path, status: "success", value: text });
      this.#finishItem(index, execution.decoded(text));
    } catch (storageError) {
      if (!execution.isOver) context.halt(storageError);
    }
  }

  #finishItem(index: number, result: StepResult | undefined): void {
    this.#results[index] = result;
    this.#observer?.onItem();
  }

  #endProgress(): void {
    this.#observer?.onEnd();
    this.#observer = undefined;
  }
}
