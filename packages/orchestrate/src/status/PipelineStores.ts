import { reactiveLog } from "@millrace/core";
import { toError } from "@millrace/internal";
import type { ExecutionObserver, FanOutObserver } from "../execution/ExecutionContext.js";
import type { Plan } from "../steps/compilePlan.js";
import type { StepError } from "../steps/StepError.js";
import type { StepEvent } from "../steps/StepEvent.js";
import { isWork } from "../steps/StepSpec.js";
import { TaskStores } from "./TaskStores.js";
import { type Publish, WatchedValue } from "./WatchedValue.js";

export type PipelineStatus = "idle" | "active" | "completed" | "errored";

/** How a trigger or run ended. `idle` is for one that was aborted or got nowhere. */
export type Ended = Exclude<PipelineStatus, "active">;

/** Turns what triggers and runs do into the pipeline's stores. */
export class PipelineStores implements ExecutionObserver {
  readonly status: WatchedValue<PipelineStatus>;
  readonly error: WatchedValue<Error | undefined>;
  readonly log;
  readonly tasks = new Map<string, TaskStores>();
  #underWay = 0;
  /** The worst outcome since the pipeline last became active. */
  #outcome: Ended = "idle";

  /** A watcher that throws must not stop the executor halfway, so its error goes to `error`. */
  readonly publish: Publish = (write) => {
    try {
      write();
    } catch (thrown) {
      this.showError(thrown);
    }
  };

  constructor(plan: Plan, name: string, logSize: number) {
    this.status = new WatchedValue<PipelineStatus>("idle", this.publish);
    this.error = new WatchedValue<Error | undefined>(undefined, publishOrThrowLater);
    this.log = reactiveLog<StepEvent>({ id: name, maxSize: logSize });
    for (const { name, spec } of plan.nodes) {
      if (!isWork(spec)) continue;
      const label = spec.label ?? name;
      this.tasks.set(name, new TaskStores(label, spec.kind === "forEach", this.publish));
    }
  }

  /** A trigger or run begins. Each call is matched by one `end`. */
  begin(): void {
    if (this.#underWay++ > 0) return;
    this.#outcome = "idle";
    this.error.set(undefined);
    if (this.#underWay > 0) this.status.set("active");
  }

  end(ended: Ended, error?: unknown): void {
    if (ended === "errored" || this.#outcome === "idle") this.#outcome = ended;
    if (ended === "errored") this.showError(error);
    if (--this.#underWay === 0) this.status.set(this.#outcome);
  }

  /** A trigger has replaced the one that failed. */
  clearError(): void {
    if (this.#outcome !== "errored") this.error.set(undefined);
  }

  showError(thrown: unknown): void {
    this.error.set(toError(thrown));
  }

  onEvent(event: StepEvent, value?: unknown): void {
    // The step first: it counts starts and ends, and a watcher of the log may cause the next one.
    if (event.path.length === 1) this.tasks.get(event.step)?.onEvent(event, value);
    this.publish(() => this.log.append(event));
  }

  onWaiting(name: string): void {
    this.tasks.get(name)?.onWaiting();
  }

  onFailure(failure: StepError): void {
    this.showError(failure);
  }

  onFanOut(name: string, items: number): FanOutObserver | undefined {
    return this.tasks.get(name)?.onFanOut(items);
  }

  reset(): void {
    for (const step of this.tasks.values()) step.reset();
    this.error.set(undefined);
    if (this.#underWay === 0) this.status.set("idle");
  }

  close(): void {
    for (const step of this.tasks.values()) step.close();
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
