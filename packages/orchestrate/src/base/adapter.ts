import { type Rule, withMethods } from "@millrace/internal";
import type { CheckpointAdapter } from "@millrace/utils";

export const anAdapter: Rule = /* @__PURE__ */ withMethods(
  "an adapter (an object with save, load and clear)",
  "save",
  "load",
  "clear",
);

export type ListableAdapter = CheckpointAdapter & {
  keys?(prefix: string): string[] | PromiseLike<string[]>;
};

/** Gives what `load` gave, unless that is a function: a callbag would be taken for the value. */
export function checkLoaded(caller: string, loaded: unknown): unknown {
  if (typeof loaded !== "function") return loaded;
  throw new TypeError(
    `${caller}: the adapter's load gave a function, such as a callbag; it must give the saved value, or a promise of it`,
  );
}
