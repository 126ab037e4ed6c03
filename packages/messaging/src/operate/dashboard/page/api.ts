import { useEffect, useState } from "preact/hooks";
import type { ScanStep } from "../PageData.js";
import { type Fields, queryOf } from "./route.js";

export class ApiError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Relative to the page, so that any mount path and any proxy will do. */
export function urlOf(path: string): string {
  return `${location.origin}${location.pathname.replace(/\/$/, "")}/${path}`;
}

export async function call<Answer>(path: string, init?: RequestInit): Promise<Answer> {
  const response = await fetch(urlOf(path), init);
  if (response.ok) return response.json();
  // A proxy or the application may answer in its own way.
  const isJson = response.headers.get("Content-Type")?.includes("json");
  const said: unknown = isJson ? (await response.json()).error : undefined;
  const message = typeof said === "string" ? said : `The server answered ${response.status}`;
  throw new ApiError(response.status, message);
}

/** Trades the token for a cookie that scripts cannot read. */
export function signIn(token: string): Promise<unknown> {
  const headers = { Authorization: `Bearer ${encodeURIComponent(token)}` };
  return call("session", { method: "POST", headers });
}

/** Percent-encoded text up to this long fits the headers of any common server or proxy. */
const LONGEST_HEADER = 6000;

/**
 * Makes a change. Short `data` travels in a header, because frameworks such as Fastify consume or
 * refuse a body before a mounted handler sees it.
 */
export function post<Answer>(change: string, fields: Fields, data?: string): Promise<Answer> {
  const path = `api/${change}?${queryOf(fields)}`;
  if (data === undefined) return call(path, { method: "POST" });
  const encoded = queryOf({ data });
  if (encoded.length <= LONGEST_HEADER) {
    return call(path, { method: "POST", headers: { "Millrace-Data": encoded } });
  }
  const headers = { "Content-Type": "application/vnd.millrace.data" };
  return call(path, { method: "POST", headers, body: data });
}

const NO_STEPS: never[] = [];

export interface Scan<Step> {
  readonly steps: readonly Step[];
  readonly isRunning: boolean;
  readonly isDone: boolean;
  /** From 0 to 1. */
  readonly progress: number;
  readonly error: string | undefined;
}

/**
 * Asks for one step of a long read after another, until it ends or `isEnough` says to stop. A new
 * path or `version` begins it again.
 */
export function useScan<Step extends ScanStep>(
  path: string,
  isEnough: (steps: readonly Step[]) => boolean = () => false,
  version = "",
): Scan<Step> {
  const key = `${version} ${path}`;
  const [state, setState] = useState<{ key: string; steps: Step[]; error?: string }>();
  const { steps = NO_STEPS, error } = state?.key === key ? state : {};
  const last = steps.at(-1);
  const isDone = last !== undefined && last.next === undefined;
  const isRunning = !isDone && error === undefined && !isEnough(steps);
  useEffect(() => {
    if (!isRunning) return;
    const leave = new AbortController();
    const { signal } = leave;
    call<Step>(`${path}&${queryOf({ from: last?.next, upTo: last?.upTo })}`, { signal }).then(
      (step) => setState({ key, steps: [...steps, step] }),
      (error: Error) => signal.aborted || setState({ key, steps, error: error.message }),
    );
    return () => leave.abort();
  }, [key, steps, isRunning]);
  const progress = last ? (last.next ?? last.upTo) / Math.max(last.upTo, 1) : 0;
  return { steps, isRunning, isDone, progress, error };
}
