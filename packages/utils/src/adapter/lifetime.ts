import { aDuration, aPositiveDuration, checkOptions, orInfinity } from "@millrace/internal";
import type { SaveOptions, StoredEntry } from "./CheckpointAdapter.js";

/** Whole milliseconds from now until an entry turns stale, and until it may be deleted. */
export interface Lifetime {
  readonly expiresIn: number;
  readonly discardIn: number;
}

/** A thousand years: for ever in practice, yet within every backend's range of times. */
const LONGEST = 1000 * 365 * 24 * 3600 * 1000;

const saveRules = {
  ttl: /* @__PURE__ */ orInfinity(aPositiveDuration),
  keepStale: /* @__PURE__ */ orInfinity(aDuration),
};

/** Checks the options of a `save`. Gives undefined for an entry that never expires. */
export function lifetimeOf(caller: string, options: SaveOptions | undefined): Lifetime | undefined {
  checkOptions(caller, options, saveRules);
  if (options?.ttl === undefined || options.ttl >= LONGEST) return undefined;
  const expiresIn = Math.ceil(options.ttl);
  return { expiresIn, discardIn: Math.min(expiresIn + Math.ceil(options.keepStale ?? 0), LONGEST) };
}

export function freshValue<T>(entry: StoredEntry<T> | undefined): T | undefined {
  return entry && entry.ttl > 0 ? entry.value : undefined;
}
