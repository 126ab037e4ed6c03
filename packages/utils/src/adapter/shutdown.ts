import {
  aDuration,
  aFunction,
  check,
  checkOptions,
  orInfinity,
  startTimer,
  toError,
  withMethods,
} from "@millrace/internal";
import type { CheckpointAdapter } from "./types.js";

/** What one user of an adapter does in each phase of `shutdown`. Each may return a promise. */
export interface ShutdownHooks {
  /** Takes no new work from now on. */
  stop?(): unknown;
  /**
   * Waits for the work under way, and goes on accepting what others add. `signal` aborts when the time
   * for that is up.
   */
  drain?(signal: AbortSignal): unknown;
  /** Gives back what is unfinished, and closes. The adapter is still open. */
  release?(signal: AbortSignal): unknown;
}

export interface ShutdownOptions {
  /**
   * Milliseconds for all of it. Default: 25,000. Keep it below the time after which the platform kills
   * the process, or unfinished jobs wait for their leases to end.
   */
  timeout?: number;
}

export interface ShutdownResult {
  /** Whether any work was cut short. */
  readonly timedOut: boolean;
  /** What failed on the way. Everything else was closed all the same. */
  readonly errors: readonly Error[];
}

/** Our adapters carry their coordinator under this key, so that a spread copy has it too. */
const COORDINATOR = /* @__PURE__ */ Symbol.for("millrace.shutdown");
const ofOtherAdapters = /* @__PURE__ */ new WeakMap<object, ShutdownCoordinator>();

/** Of the timeout, a quarter is kept back for releasing and closing, but no more than this. */
const MOST_RELEASE_MS = 2000;

const anAdapter = /* @__PURE__ */ withMethods("an adapter", "save", "load", "clear");

class ShutdownCoordinator {
  readonly #close: () => unknown;
  readonly #abort: (() => void) | undefined;
  readonly #attached = new Set<ShutdownHooks>();
  readonly #errors: Error[] = [];
  /** The calls of the present phase that have not finished. */
  #running = new Set<Promise<void>>();
  /** Brings hooks that are attached in mid-shutdown up to the present phase. */
  #catchUp: ((hooks: ShutdownHooks) => void) | undefined;
  #result: Promise<ShutdownResult> | undefined;

  constructor(close: () => unknown, abort?: () => void) {
    this.#close = close;
    this.#abort = abort;
  }

  attach(hooks: ShutdownHooks): () => void {
    this.#attached.add(hooks);
    const catchUp = this.#catchUp;
    // Not at once, since the caller may still be constructing what the hooks use.
    if (catchUp) {
      this.#call(() => Promise.resolve().then(() => this.#attached.has(hooks) && catchUp(hooks)));
    }
    return () => void this.#attached.delete(hooks);
  }

  shutdown(timeout: number): Promise<ShutdownResult> {
    if (!this.#result) {
      // Stored before any hook runs, since a hook may lead to a second call.
      let resolve!: (result: Promise<ShutdownResult>) => void;
      this.#result = new Promise((settle) => {
        resolve = settle;
      });
      resolve(this.#run(timeout));
    }
    return this.#result;
  }

  async #run(timeout: number): Promise<ShutdownResult> {
    const releaseMs = Math.min(timeout / 4, MOST_RELEASE_MS);
    const draining = deadline(timeout - releaseMs);
    const whole = deadline(timeout);
    const stop = (hooks: ShutdownHooks): void => this.#call(() => hooks.stop?.());
    const drain = (hooks: ShutdownHooks): void => this.#call(() => hooks.drain?.(draining.signal));
    const release = (hooks: ShutdownHooks): void => this.#call(() => hooks.release?.(whole.signal));

    this.#startPhase(stop, drain);
    await Promise.race([this.#finished(), draining.passed]);
    draining.cancel();

    this.#running = new Set();
    this.#startPhase(release);
    await Promise.race([this.#finished(), whole.passed]);

    this.#catchUp = undefined;
    this.#attached.clear();
    this.#call(this.#close);
    await Promise.race([this.#finished(), whole.passed]);
    whole.cancel();
    // Even after a clean close, an idle socket may be waiting for a silent server's goodbye.
    this.#abort?.();
    return { timedOut: draining.signal.aborted || whole.signal.aborted, errors: [...this.#errors] };
  }

  /** Takes all the hooks through each step in turn. */
  #startPhase(...steps: ((hooks: ShutdownHooks) => void)[]): void {
    this.#catchUp = (hooks) => {
      for (const step of steps) step(hooks);
    };
    const present = [...this.#attached];
    for (const step of steps)
      for (const hooks of present) if (this.#attached.has(hooks)) step(hooks);
  }

  #call(hook: () => unknown): void {
    const running = this.#running;
    const call = (async () => void (await hook()))()
      .catch((error) => void this.#errors.push(toError(error)))
      .finally(() => running.delete(call));
    running.add(call);
  }

  async #finished(): Promise<void> {
    const running = this.#running;
    while (running.size > 0) await Promise.all(running);
  }
}

function deadline(ms: number): { signal: AbortSignal; passed: Promise<void>; cancel(): void } {
  const controller = new AbortController();
  const { signal } = controller;
  const passed = new Promise<void>((resolve) => signal.addEventListener("abort", () => resolve()));
  return { signal, passed, cancel: startTimer(ms, () => controller.abort()) };
}

/** Prepares an adapter of ours. `abort` cuts off whatever its `close` may still be waiting for. */
export function withShutdown<Adapter extends { close(): unknown }>(
  adapter: Adapter,
  abort?: () => void,
): Adapter {
  const coordinator = new ShutdownCoordinator(adapter.close, abort);
  return Object.assign(adapter, { [COORDINATOR]: () => coordinator });
}

function coordinatorOf(caller: string, adapter: CheckpointAdapter): ShutdownCoordinator {
  check(caller, "adapter", adapter, anAdapter);
  const known = adapter as { [COORDINATOR]?(): ShutdownCoordinator; close?(): unknown };
  let coordinator = known[COORDINATOR]?.() ?? ofOtherAdapters.get(adapter);
  if (!coordinator) {
    coordinator = new ShutdownCoordinator(() => known.close?.());
    ofOtherAdapters.set(adapter, coordinator);
  }
  return coordinator;
}

/** Has `hooks` take part in the adapter's `shutdown`, until the returned function is called. */
export function onShutdown(adapter: CheckpointAdapter, hooks: ShutdownHooks): () => void {
  const coordinator = coordinatorOf("onShutdown", adapter);
  checkOptions("onShutdown", hooks ?? null, {
    stop: aFunction,
    drain: aFunction,
    release: aFunction,
  });
  return coordinator.attach(hooks);
}

/**
 * Closes everything that uses the adapter, and then the adapter, within a timeout. First all stop
 * taking work, then they finish what they have, and only then does any of them close. It never
 * rejects, and a second call gives the first one's promise.
 */
export function shutdown(
  adapter: CheckpointAdapter,
  options?: ShutdownOptions,
): Promise<ShutdownResult> {
  const coordinator = coordinatorOf("shutdown", adapter);
  checkOptions("shutdown", options, { timeout: orInfinity(aDuration) });
  return coordinator.shutdown(options?.timeout ?? 25_000);
}
