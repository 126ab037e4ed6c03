import { isThenable } from "@millrace/internal";

/**
 * Gives a function that makes calls one after another. While they are synchronous, so is it; once
 * one gives a promise, later ones wait for that to settle.
 */
export function inOrder(): (call: () => unknown) => unknown {
  let last: Promise<void> | undefined;
  return (call) => {
    const result = last ? last.then(call) : call();
    if (!isThenable(result)) return result;
    const promise = Promise.resolve(result);
    const release = (): void => {
      if (last === settled) last = undefined;
    };
    const settled = promise.then(release, release);
    last = settled;
    return promise;
  };
}
