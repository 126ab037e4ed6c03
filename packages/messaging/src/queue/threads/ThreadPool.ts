import { toError } from "@millrace/internal";
import type { Piscina } from "piscina";
import { coded } from "../../base/errors.js";
import type { ThreadOutcome, ThreadTask } from "./protocol.js";

const IDLE_MS = 30_000;

/**
 * Runs a set number of tasks at once on piscina. An aborted task gives its place up at once, though its
 * thread may go on for a moment, so that the next job's timeout is not spent in waiting for it.
 */
export class ThreadPool {
  readonly #file: string;
  readonly #size: number;
  /** The tasks that wait for a place, in order. */
  readonly #waiting = new Set<() => void>();
  /** For each task that piscina has, the function that fails it. */
  readonly #submitted = new Set<(error: Error) => void>();
  #piscina: Promise<Piscina<ThreadTask, ThreadOutcome>> | undefined;
  #running = 0;
  #aborted = 0;

  constructor(file: string, size: number) {
    this.#file = file;
    this.#size = size;
  }

  /** `signal` tells that the task has been aborted, and `stop` ends its thread. */
  async run(task: ThreadTask, signal: AbortSignal, stop: AbortSignal): Promise<ThreadOutcome> {
    this.#piscina ??= this.#start();
    const piscina = await this.#piscina;
    await this.#takePlace(signal);
    const onAbort = (): void => {
      this.#running--;
      this.#aborted++;
      this.#fillPlaces();
    };
    if (signal.aborted) onAbort();
    else signal.addEventListener("abort", onAbort, { once: true });
    try {
      signal.throwIfAborted();
      return await this.#submit(piscina, task, stop);
    } catch (cause) {
      signal.throwIfAborted();
      const message = `inThreads: the job's thread crashed: ${toError(cause).message}`;
      throw Object.assign(coded("MILLRACE_THREAD_CRASHED", message), { cause });
    } finally {
      signal.removeEventListener("abort", onAbort);
      if (signal.aborted) this.#aborted--;
      else this.#running--;
      this.#fillPlaces();
    }
  }

  #takePlace(signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const start = (): void => {
        signal.removeEventListener("abort", leave);
        resolve();
      };
      const leave = (): void => {
        this.#waiting.delete(start);
        reject(signal.reason);
      };
      signal.addEventListener("abort", leave, { once: true });
      this.#waiting.add(start);
      this.#fillPlaces();
    });
  }

  #fillPlaces(): void {
    for (const start of this.#waiting) {
      if (this.#running >= this.#size || this.#running + this.#aborted >= 2 * this.#size) return;
      this.#running++;
      this.#waiting.delete(start);
      start();
    }
  }

  #submit(piscina: Piscina, task: ThreadTask, stop: AbortSignal): Promise<ThreadOutcome> {
    return new Promise((resolve, reject) => {
      const options = { filename: this.#file, name: "runTask", transferList: [task.port] };
      this.#submitted.add(reject);
      piscina
        .run(task, { ...options, signal: stop })
        .then(resolve, reject)
        .finally(() => this.#submitted.delete(reject));
    });
  }

  async #start(): Promise<Piscina<ThreadTask, ThreadOutcome>> {
    // Loaded late, so that a bundled application meets the error that says what to do.
    const { default: Piscina } = await import("piscina");
    const piscina = new Piscina({
      minThreads: 0,
      maxThreads: 2 * this.#size,
      idleTimeout: IDLE_MS,
      // Otherwise an idle thread is frozen, and with it the module's timers and connections.
      atomics: "disabled",
      recordTiming: false,
      // Node starts no thread from a file under this flag.
      ...(process.execArgv.some((flag) => flag.startsWith("--input-type")) && { execArgv: [] }),
    });
    piscina.on("error", (error) => {
      // With no thread left, the tasks were waiting for one that could not start, and would for ever.
      if (piscina.threads.length === 0 && this.#submitted.size > 0) {
        this.#piscina = undefined;
        for (const fail of this.#submitted) fail(toError(error));
        this.#submitted.clear();
      } else {
        process.emitWarning(`inThreads: a thread crashed between jobs: ${toError(error).stack}`, {
          code: "MILLRACE_THREAD_CRASHED",
        });
      }
    });
    return piscina;
  }
}
