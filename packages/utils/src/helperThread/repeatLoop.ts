// The helper thread's side of `connection.repeat`. RepeatThread.ts is the main thread's.
import { type MessagePort, parentPort } from "node:worker_threads";
import { startTimer, toError } from "@millrace/internal";
import { reconnectDelay } from "../timing/backoff.js";

export interface Statement {
  readonly sql: string;
  readonly everyMs: number;
  readonly maxBlockMs: number;
  readonly params: readonly unknown[];
}

export interface Failure {
  readonly message: string;
  readonly code?: string;
}

/** With no `statement`, it ends the one with that id. */
export type ToThread = "pong" | { readonly id: number; readonly statement?: Statement };

/** With no `failure`, it says that the statement works. */
export type FromThread =
  "ping" | { readonly received: number } | { readonly id: number; readonly failure?: Failure };

export interface ThreadData<Settings> {
  readonly settings: Settings;
  /** One of the states below. */
  readonly state: Int32Array;
}

/** On a busy machine the thread's own start may have taken most of an interval already. */
const LATEST_FIRST_RUN_MS = 500;

export const IDLE = 0;
/** Ending a thread inside a native driver can crash the process, so the main thread waits this out. */
export const IN_NATIVE_CODE = 1;
/** Set by the main thread. A thread that finds it on leaving native code answers with `LEFT`. */
export const ENDED = 2;
export const LEFT = 3;

/** Runs each statement that the main thread sends, at its interval. */
export function repeatStatements(run: (statement: Statement) => Promise<void>): void {
  const port = parentPort as MessagePort;
  const send = (message: FromThread): void => port.postMessage(message);
  const statements = new Map<number, Statement>();
  const looping = new Set<number>();
  /** Whether each statement last worked, as far as the main thread has been told. */
  const reported = new Map<number, boolean>();
  /** The main thread answers from its event loop, so it needs no timer that a test could fake. */
  let unansweredSince: number | undefined;

  function checkMainThread({ maxBlockMs }: Statement): void {
    if (unansweredSince === undefined) {
      unansweredSince = performance.now();
      send("ping");
    } else if (performance.now() - unansweredSince > maxBlockMs) {
      const message = `the event loop was blocked for more than ${maxBlockMs} ms`;
      throw Object.assign(new Error(message), { code: "MILLRACE_BLOCKED" });
    }
  }

  function report(id: number, failure?: Failure): void {
    if (reported.get(id) !== !failure) send({ id, failure });
    reported.set(id, !failure);
  }

  async function tick(id: number, failures: number): Promise<void> {
    const statement = statements.get(id);
    if (!statement) {
      looping.delete(id);
      reported.delete(id);
      return;
    }
    const startedAt = performance.now();
    try {
      checkMainThread(statement);
      await run(statement);
      report(id);
      startTimer(startedAt + statement.everyMs - performance.now(), () => tick(id, 0));
    } catch (thrown) {
      const { message, code } = toError(thrown) as NodeJS.ErrnoException;
      report(id, { message, code });
      const delay = Math.min(reconnectDelay(failures), statement.everyMs);
      startTimer(delay, () => tick(id, failures + 1));
    }
  }

  port.on("message", (message: ToThread) => {
    unansweredSince = undefined;
    if (message === "pong") return;
    const { id, statement } = message;
    if (!statement) return void statements.delete(id);
    statements.set(id, statement);
    if (looping.has(id)) return;
    looping.add(id);
    send({ received: id });
    startTimer(Math.min(statement.everyMs, LATEST_FIRST_RUN_MS), () => tick(id, 0));
  });
}
