import { producer } from "@millrace/core";
import { readOnly } from "../base/stores.js";
import type { FanOutObserver } from "../execution/ExecutionContext.js";
import type { ForEachStore, TaskStatus, TaskStore } from "../steps/StepDefinition.js";
import type { StepEvent } from "../steps/StepEvent.js";
import { type Publish, WatchedValue } from "./WatchedValue.js";

/** The stores of one task, fed by every trigger and run that passes through it. */
export class TaskStores {
  readonly store: TaskStore<unknown> | ForEachStore<unknown>;
  readonly #publish: Publish;
  readonly #results;
  readonly #status: WatchedValue<TaskStatus>;
  readonly #error: WatchedValue<Error | undefined>;
  readonly #duration: WatchedValue<number | undefined>;
  readonly #runCount: WatchedValue<number>;
  readonly #progress: WatchedValue<number> | undefined;
  #running = 0;
  #items = 0;
  #itemsDone = 0;

  constructor(name: string, hasProgress: boolean, publish: Publish) {
    this.#publish = publish;
    this.#results = producer<unknown>(undefined, { name });
    this.#status = new WatchedValue<TaskStatus>("idle", publish);
    this.#error = new WatchedValue<Error | undefined>(undefined, publish);
    this.#duration = new WatchedValue<number | undefined>(undefined, publish);
    this.#runCount = new WatchedValue(0, publish);
    this.#progress = hasProgress ? new WatchedValue(0, publish) : undefined;
    this.store = {
      ...readOnly(this.#results),
      status: this.#status.store,
      error: this.#error.store,
      duration: this.#duration.store,
      runCount: this.#runCount.store,
      ...(this.#progress && { progress: this.#progress.store }),
    };
  }

  onEvent({ status, duration, error }: StepEvent, value: unknown): void {
    if (status === "retrying" || status === "compensated") return;
    if (status === "running") this.#running++;
    // A `skip` predicate can fail before its task has started, and then there is no duration.
    else if (status !== "restored" && duration !== undefined) this.#running--;
    const isSuccess = status === "success" || status === "restored";
    if (status === "running") this.#runCount.set(this.#runCount.value + 1);
    if (status !== "aborted") this.#error.set(error);
    if (isSuccess || status === "error") this.#duration.set(duration);
    if (isSuccess) this.#publish(() => this.#results.emit(value));
    // Last, so that whoever hears of the status finds the rest up to date.
    this.#showStatus(isSuccess ? "success" : status === "aborted" ? "idle" : status);
  }

  onWaiting(): void {
    this.#showStatus("idle");
  }

  onFanOut(items: number): FanOutObserver {
    let done = 0;
    const show = (): void => this.#progress?.set(this.#items && this.#itemsDone / this.#items);
    this.#items += items;
    if (this.#items === 0) this.#progress?.set(1);
    else show();
    return {
      onItem: () => {
        done++;
        this.#itemsDone++;
        show();
      },
      onEnd: () => {
        this.#items -= items;
        this.#itemsDone -= done;
        if (this.#items > 0) show();
      },
    };
  }

  reset(): void {
    if (this.#results.get() !== undefined) this.#publish(() => this.#results.emit(undefined));
    this.#error.set(undefined);
    this.#duration.set(undefined);
    this.#runCount.set(0);
    this.#progress?.set(0);
    this.#showStatus("idle");
  }

  close(): void {
    this.#publish(() => this.#results.complete());
  }

  #showStatus(status: TaskStatus): void {
    this.#status.set(this.#running > 0 ? "running" : status);
  }
}
