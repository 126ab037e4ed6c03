import { type CheckpointAdapter, onShutdown } from "@millrace/utils";
import { abortError } from "../base/async.js";

/**
 * Makes `shutdown(adapter)` wait for a pipeline's runs, and abort those that outlast its timeout. It
 * is attached only while there is work, so that the adapter keeps no idle pipeline alive.
 */
export class ShutdownHook {
  /** New runs are still taken, since a job that is being drained may need one. */
  isShuttingDown = false;
  readonly #adapter: CheckpointAdapter;
  readonly #abortAll: (reason: Error) => void;
  readonly #onIdle: (() => void)[] = [];
  #underWay = 0;
  #detach: (() => void) | undefined;

  constructor(adapter: CheckpointAdapter, abortAll: (reason: Error) => void) {
    this.#adapter = adapter;
    this.#abortAll = abortAll;
  }

  /** Each call is matched by one `end`, once that work has no write under way. */
  begin(): void {
    if (this.#underWay++ > 0) return;
    this.#detach = onShutdown(this.#adapter, {
      stop: () => {
        this.isShuttingDown = true;
      },
      drain: () => this.#idle(),
      release: () => {
        this.#abortAll(abortError("The adapter is shutting down"));
        return this.#idle();
      },
    });
  }

  end(): void {
    if (--this.#underWay > 0) return;
    this.#detach?.();
    for (const resolve of this.#onIdle.splice(0)) resolve();
  }

  async #idle(): Promise<void> {
    if (this.#underWay > 0) await new Promise<void>((resolve) => this.#onIdle.push(resolve));
  }
}
