import { producer } from "@millrace/core";
import type { FanOutObserver } from "../execution/Scope.js";
import type { StepEvent } from "../execution/StepEvent.js";
import type { ForEachStore, TaskStatus, TaskStore } from "../steps/StepDefinition.js";
import { readOnly } from "../stores/readOnly.js";
import { Gauge, type Publish } from "./Gauge.js";

/** The stores of one task, fed by every trigger and run that passes through it. */
export class StepMonitor {
  readonly store: TaskStore<unknown> | ForEachStore<unknown>;
  readonly #publish: Publish;
  readonly #results;
  readonly #status: Gauge<TaskStatus>;
  readonly #error: Gauge<Error | undefined>;
  readonly #duration: Gauge<number | undefined>;
  readonly #runCount: Gauge<number>;
  readonly #progress: Gauge<number> | undefined;
  #running = 0;
  #items = 0;
  #itemsDone = 0;

  constructor(name: string, hasProgress: boolean, publish: Publish) {
    this.#publish = publish;
    this.#results = producer<unknown>(undefined, { name });
    this.#status = new Gauge<TaskStatus>("idle", publish);
    this.#error = new Gauge<Error | undefined>(undefined, publish);
    this.#duration = new Gauge<number | undefined>(undefined, publish);
    this.#runCount = new Gauge(0, publish);
    this.#progress = hasProgress ? new Gauge(0, publish) : undefined;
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
