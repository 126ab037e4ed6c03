import type { MessagePort } from "node:worker_threads";
import type { JobContext } from "../worker/ProcessorRunner.js";

/**
 * One attempt, as it goes to a thread. Values and errors cross as the codec's text, since a structured
 * clone would lose an error's `code` and empty a class's instance in silence.
 */
export interface ThreadTask {
  readonly url: string;
  readonly data: string;
  readonly job: Omit<JobContext, "log">;
  /** The thread sends ThreadReports on it, and is sent the reason for an abort. */
  readonly port: MessagePort;
  /** Shared: how many progress reports the main thread has yet to read. */
  readonly unread: Int32Array;
  /** Shared: the newest progress, whether or not it was sent. */
  readonly latest: Float64Array;
}

export type ThreadReport = [kind: "progress", value: number] | [kind: "log", text: string];

export type ThreadOutcome =
  | [kind: "completed" | "dropped" | "failed" | "unrecoverable", encoded: string]
  | [kind: "retryAfter", ms: number];
