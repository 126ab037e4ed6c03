import { subscribe } from "@millrace/core";
import { onTestFinished, vi } from "vitest";
import { fromTrigger, pipeline, step } from "../../src/index.js";

/** A pipeline that is destroyed with the test. */
export const build = ((steps, options) => {
  const wf = pipeline(steps, options);
  onTestFinished(() => wf.destroy());
  return wf;
}) as typeof pipeline;

export const trigger = () => step(fromTrigger<unknown>());

/** Every later value of a store. */
export function record(store) {
  const values = [];
  const subscription = subscribe(store, (value) => void values.push(value), { onError() {} });
  onTestFinished(() => subscription.unsubscribe());
  return values;
}

export function deferred<Value = unknown>() {
  let resolve: (value?: Value) => void;
  let reject: (error: unknown) => void;
  const promise = new Promise<Value>((...settle) => {
    [resolve, reject] = settle;
  });
  return { promise, resolve, reject };
}

/** Work that the test finishes by hand, call by call. */
export function manual() {
  const calls = [];
  const work = (signal, ...args) => {
    const call = { signal, args, ...deferred() };
    calls.push(call);
    return call.promise;
  };
  return Object.assign(work, { calls });
}

/** Resolves with the pipeline's status once that is not `active`. */
export function atRest(wf): Promise<string> {
  return new Promise((resolve) => {
    if (wf.status.get() !== "active") return resolve(wf.status.get());
    const subscription = subscribe(wf.status, (status: string) => {
      if (status === "active") return;
      subscription.unsubscribe();
      resolve(status);
    });
  });
}

const { setImmediate: realImmediate } = globalThis;

/** Lets every pending promise callback run. */
export const flush = () => new Promise((resolve) => realImmediate(resolve));

export function useFakeTime() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
}

export const failWith = (message: string) => () => {
  throw new Error(message);
};

export const rejection = (promise: Promise<unknown>) =>
  promise.then(
    (value) => Promise.reject(new Error(`Expected a rejection, but got ${String(value)}`)),
    (error) => error,
  );
