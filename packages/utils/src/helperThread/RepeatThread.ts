import workerThreads, { type Worker } from "node:worker_threads";
import {
  aFunction,
  aName,
  anArray,
  aPositiveDuration,
  type CancelTimer,
  check,
  checkOptions,
  orInfinity,
  startTimer,
  toError,
} from "@millrace/internal";
import type { RepeatOptions, Repetition } from "../adapter/types.js";
import {
  ENDED,
  type Failure,
  type FromThread,
  IN_NATIVE_CODE,
  type ToThread,
} from "./repeatLoop.js";

interface Registration {
  readonly options: RepeatOptions<readonly unknown[]>;
  params: readonly unknown[] | undefined;
  isWorking: boolean;
  onStarted(): void;
}

export interface ThreadProgram {
  readonly caller: string;
  /** A CommonJS module that exports `main`. */
  readonly source: string;
  /** Whether a failure is to be expected just now, and so not worth reporting. */
  isExpected?(error: Error): boolean;
}

const RESTART_MS = 5000;
const MOST_NATIVE_WAIT_MS = 5000;

const rules = {
  sql: aName,
  params: anArray,
  everyMs: aPositiveDuration,
  maxBlockMs: /* @__PURE__ */ orInfinity(aPositiveDuration),
  onError: aFunction,
};

/** One `exit` listener serves them all, since Node warns of more than ten. */
const live = /* @__PURE__ */ new Set<RepeatThread>();

function closeLive(): void {
  for (const thread of live) thread.close();
}

/** An adapter's helper thread. It lives from the first parameters to the last `stop`. */
export class RepeatThread {
  readonly #program: ThreadProgram;
  readonly #registrations = new Map<number, Registration>();
  #lastId = 0;
  #settings: object | undefined;
  #running: { readonly worker: Worker; readonly state: Int32Array } | undefined;
  #cancelRestart: CancelTimer | undefined;

  constructor(program: ThreadProgram) {
    this.#program = program;
  }

  /** `settings` tell the thread how to connect. Without them there is no repeating. */
  repeat<Params extends readonly unknown[]>(
    options: RepeatOptions<Params>,
    settings: object | undefined,
  ): Repetition<Params> | undefined {
    checkOptions("repeat", options, rules);
    for (const name of ["sql", "everyMs", "maxBlockMs", "onError"] as const) {
      check("repeat", name, options?.[name], rules[name]);
    }
    if (!settings) return undefined;
    this.#settings = settings;
    const id = ++this.#lastId;
    let onStarted!: () => void;
    const started = new Promise<void>((resolve) => {
      onStarted = resolve;
    });
    const registration: Registration = { options, params: undefined, isWorking: true, onStarted };
    const registrations = this.#registrations.set(id, registration);
    const update = (params: Params | undefined): void => {
      if (!registrations.has(id)) return;
      registration.params = params;
      if (this.#running) this.#send(id, registration);
      else if (params && !this.#cancelRestart) this.#start();
    };
    update(options.params);
    return {
      get isWorking() {
        return registration.isWorking && registrations.has(id);
      },
      started,
      update,
      stop: () => {
        onStarted();
        update(undefined);
        registrations.delete(id);
        if (registrations.size === 0) this.close();
      },
    };
  }

  /** When this returns, the thread has no SQLite file open. */
  close(): void {
    for (const { onStarted } of this.#registrations.values()) onStarted();
    this.#registrations.clear();
    this.#end();
  }

  #start(): void {
    this.#cancelRestart = undefined;
    try {
      const state = new Int32Array(new SharedArrayBuffer(4));
      // Bundlers take a `new Worker` that they can see for the start of a file of theirs.
      const worker: Worker = Reflect.construct(workerThreads.Worker, [
        `${this.#program.source}\nmodule.exports.main();`,
        {
          eval: true,
          workerData: { settings: this.#settings, state },
          // The application's loaders and --input-type are not for this program.
          execArgv: ["--no-warnings", ...process.execArgv.filter(isSqliteFlag)],
        },
      ]);
      const isCurrent = (): boolean => this.#running?.worker === worker;
      worker.on("message", (message: FromThread) => isCurrent() && this.#receive(message));
      worker.on("error", (error) => isCurrent() && this.#crashed(error));
      worker.unref();
      this.#running = { worker, state };
      if (live.size === 0) process.on("exit", closeLive);
      live.add(this);
      for (const [id, registration] of this.#registrations) this.#send(id, registration);
    } catch (error) {
      this.#crashed(error);
    }
  }

  #send(id: number, { options, params }: Registration): void {
    const { sql, everyMs, maxBlockMs } = options;
    this.#post({ id, statement: params && { sql, everyMs, maxBlockMs, params } });
  }

  #post(message: ToThread): void {
    this.#running?.worker.postMessage(message);
  }

  #receive(message: FromThread): void {
    if (message === "ping") return void this.#post("pong");
    if ("received" in message) return void this.#registrations.get(message.received)?.onStarted();
    const registration = this.#registrations.get(message.id);
    if (!registration) return;
    if (message.failure) this.#fail(registration, message.failure);
    else registration.isWorking = true;
  }

  #fail(registration: Registration, { message, code }: Failure): void {
    const { caller, isExpected } = this.#program;
    const reason = message.replace(`${caller}: `, "");
    const error = Object.assign(new Error(`${caller}: in the helper thread: ${reason}`), { code });
    const isNews = registration.isWorking;
    registration.isWorking = false;
    registration.onStarted();
    if (isNews && !isExpected?.(error)) registration.options.onError(error);
  }

  #crashed(thrown: unknown): void {
    this.#end();
    this.#cancelRestart = startTimer(RESTART_MS, () => this.#start(), { keepAlive: false });
    for (const each of [...this.#registrations.values()]) this.#fail(each, toError(thrown));
  }

  #end(): void {
    this.#cancelRestart?.();
    this.#cancelRestart = undefined;
    if (!this.#running) return;
    const { worker, state } = this.#running;
    this.#running = undefined;
    live.delete(this);
    if (live.size === 0) process.off("exit", closeLive);
    if (Atomics.exchange(state, 0, ENDED) === IN_NATIVE_CODE) {
      Atomics.wait(state, 0, ENDED, MOST_NATIVE_WAIT_MS);
    }
    void worker.terminate();
  }
}

function isSqliteFlag(flag: string): boolean {
  return flag === "--experimental-sqlite";
}
