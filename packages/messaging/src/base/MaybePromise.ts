import { isThenable } from "@millrace/internal";

/** What storage gives: the value itself where it is synchronous, a promise where it is not. */
export type MaybePromise<T> = T | Promise<T>;

/** `then` that stays synchronous when the result is. */
export function andThen<A, B>(
  result: MaybePromise<A>,
  next: (value: A) => MaybePromise<B>,
): MaybePromise<B> {
  return isThenable(result) ? result.then(next) : next(result);
}

/** Calls storage, and hands the result or the failure on. Errors of `onResult` are not caught. */
export function tryThen<T>(
  call: () => MaybePromise<T>,
  onResult: (value: T) => void,
  onFailure: (error: unknown) => void,
): void {
  let result: MaybePromise<T>;
  try {
    result = call();
  } catch (error) {
    onFailure(error);
    return;
  }
  if (isThenable(result)) result.then(onResult, onFailure);
  else onResult(result);
}

/** Makes a method reject, and not throw, where its results are promises. */
export function asyncIf<Arguments extends unknown[], Value>(
  isAsync: boolean,
  body: (...values: Arguments) => MaybePromise<Value>,
): (...values: Arguments) => MaybePromise<Value> {
  return isAsync ? async (...values) => body(...values) : body;
}
