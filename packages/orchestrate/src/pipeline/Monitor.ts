import { reactiveLog } from "@millrace/core";
import { toError } from "@millrace/internal";
import type { FanOutObserver, Observer } from "../execution/Scope.js";
import type { StepError } from "../execution/StepError.js";
import type { StepEvent } from "../execution/StepEvent.js";
import type { Plan } from "../plan/compilePlan.js";
import { isWork } from "../steps/Recipe.js";
import { Gauge, type Publish } from "./Gauge.js";
import { StepMonitor } from "./StepMonitor.js";

export type PipelineStatus = "idle" | "active" | "completed" | "errored";

/** How a trigger or run ended. `idle` is for one that was aborted or got nowhere. */
export type Ended = Exclude<PipelineStatus, "active">;

/** Turns what triggers and runs do into the pipeline's stores. */
export class Monitor implements Observer {
  readonly status: Gauge<PipelineStatus>;
  readonly error: Gauge<Error | undefined>;
  readonly log;
  readonly steps = new Map<string, StepMonitor>();
  #underWay = 0;
  /** The worst ending since the pipeline last became active. */
  #ending: Ended = "idle";

  /** A watcher that throws must not stop the executor halfway, so its error goes to `error`. */
  readonly publish: Publish = (write) => {
    try {
      write();
    } catch (thrown) {
      this.showError(thrown);
    }
  };

  constructor(plan: Plan, name: string, logSize: number) {
    this.status = new Gauge<PipelineStatus>("idle", this.publish);
    this.error = new Gauge<Error | undefined>(undefined, publishOrThrowLater);
    this.log = reactiveLog<StepEvent>({ id: name, maxSize: logSize });
    for (const { name, recipe } of plan.nodes) {
      if (!isWork(recipe)) continue;
      const label = recipe.label ?? name;
      this.steps.set(name, new StepMonitor(label, recipe.kind === "forEach", this.publish));
    }
  }

  /** A trigger or run begins. Each call is answered by one `leave`. */
  enter(): void {
    if (this.#underWay++ > 0) return;
    this.#ending = "idle";
    this.error.set(undefined);
    if (this.#underWay > 0) this.status.set("active");
  }

  leave(ended: Ended, error?: unknown): void {
    if (ended === "errored" || this.#ending === "idle") this.#ending = ended;
    if (ended === "errored") this.showError(error);
    if (--this.#underWay === 0) this.status.set(this.#ending);
  }

  /** A trigger has replaced the one that failed. */
  clearError(): void {
    if (this.#ending !== "errored") this.error.set(undefined);
  }

  showError(thrown: unknown): void {
    this.error.set(toError(thrown));
  }

  onEvent(event: StepEvent, value?: unknown): void {
    // The step first: it counts starts and ends, and a watcher of the log may cause the next one.
    if (event.path.length === 1) this.steps.get(event.step)?.onEvent(event, value);
    this.publish(() => this.log.append(event));
  }

  onWaiting(name: string): void {
    this.steps.get(name)?.onWaiting();
  }

  onFailure(failure: StepError): void {
    this.showError(failure);
  }

  onFanOut(name: string, items: number): FanOutObserver | undefined {
    return this.steps.get(name)?.onFanOut(items);
  }

  reset(): void {
    for (const step of this.steps.values()) step.reset();
    this.error.set(undefined);
    if (this.#underWay === 0) this.status.set("idle");
  }

  close(): void {
    for (const step of this.steps.values()) step.close();
  }
}

/** When a watcher of `error` itself throws, there is no store left to tell. */
function publishOrThrowLater(write: () => void): void {
  try {
    write();
  } catch (thrown) {
    queueMicrotask(() => {
      throw thrown;
    });
  }
}
