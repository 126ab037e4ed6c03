import { refuseTimedOutTest } from "../../base/currentTest.js";
import { submitted } from "../BatchingConnection.js";
import type { PgSession } from "../PgSession.js";
import { isSubmittable, toRequests } from "../Request.js";

type Callback = (error: unknown, result?: unknown) => void;

/** Gives a promise's outcome to a callback. What the callback throws is uncaught, as it is in pg. */
export function callBack(
  promise: Promise<unknown>,
  callback: unknown,
): Promise<unknown> | undefined {
  if (typeof callback !== "function") return promise;
  promise.then((result) => callback(null, result), callback as Callback);
  return undefined;
}

/**
 * `client.query` in each of its forms (text or config; promise, callback or cursor), sent through
 * a session. Without a session, the call is from a test that has timed out, and is only refused.
 */
export function queryThrough(
  session: PgSession | undefined,
  client: object,
  [config, second, third]: unknown[],
): unknown {
  if (config === null || config === undefined) {
    throw new TypeError("Client was passed a null or undefined query");
  }
  const own = (config as { callback?: unknown }).callback;
  const callback = third ?? (typeof second === "function" ? second : own);
  const values = typeof second === "function" ? undefined : second;
  const send = async (query: object | string): Promise<unknown> => {
    refuseTimedOutTest();
    return session?.query(client, toRequests(query, values));
  };

  if (!isSubmittable(config)) {
    return callBack(send(own ? { ...config, callback: undefined } : config), callback);
  }
  config.callback ??= callback;
  send(config).catch((error: unknown) => {
    if (!submitted.has(config)) config.handleError(error, Reflect.get(client, "connection"));
  });
  return config;
}
