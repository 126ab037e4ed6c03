import { isThenable } from "@millrace/internal";

/** What storage gives: the value itself where it is synchronous, a promise where it is not. */
export type MaybePromise<T> = T | Promise<T>;

/** `then` that stays synchronous when the answer is. */
export function andThen<A, B>(
  answer: MaybePromise<A>,
  next: (value: A) => MaybePromise<B>,
): MaybePromise<B> {
  return isThenable(answer) ? answer.then(next) : next(answer);
}

/** Asks storage, and hands the answer or the failure on. Errors of `onAnswer` are not caught. */
export function tryThen<T>(
  question: () => MaybePromise<T>,
  onAnswer: (value: T) => void,
  onFailure: (error: unknown) => void,
): void {
  let answer: MaybePromise<T>;
  try {
    answer = question();
  } catch (error) {
    onFailure(error);
    return;
  }
  if (isThenable(answer)) answer.then(onAnswer, onFailure);
  else onAnswer(answer);
}

/** Makes a method reject, and not throw, where its answers are promises. */
export function asyncIf<Arguments extends unknown[], Value>(
  isAsync: boolean,
  body: (...values: Arguments) => MaybePromise<Value>,
): (...values: Arguments) => MaybePromise<Value> {
  return isAsync ? async (...values) => body(...values) : body;
}
