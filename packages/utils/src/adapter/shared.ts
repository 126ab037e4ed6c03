import {
  aDuration,
  aPositiveDuration,
  checkOptions,
  escapeText,
  oneOf,
  orInfinity,
} from "@millrace/internal";
import type { SaveOptions, StoredEntry } from "./types.js";

// What the adapters share, whatever storage is behind them.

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

/** How the stored form of every id that starts with `prefix` begins. */
export function storedPrefix(prefix: string): string {
  // In an id, a final high surrogate may be half of a pair, and then it is not escaped.
  return escapeText(prefix.replace(/[\ud800-\udbff]$/, ""));
}

/** What a finished write survives: `"normal"` a killed process, `"full"` a power cut too. */
export type Durability = "normal" | "full";

export const aDurability = /* @__PURE__ */ oneOf("normal", "full");

const PAIRED_LOAD = /* @__PURE__ */ Symbol.for("millrace.pairedLoad");

interface Loader {
  load: unknown;
  loadEntry?: object;
}

/** Records which `load` an adapter's `loadEntry` stands in for. */
export function pairLoads<Adapter extends Required<Loader>>(adapter: Adapter): Adapter {
  Object.assign(adapter.loadEntry, { [PAIRED_LOAD]: adapter.load });
  return adapter;
}

/** False after `{ ...adapter, load }`, where calling `loadEntry` would bypass the user's `load`. */
export function canLoadEntry({ load, loadEntry }: Loader): boolean {
  if (!loadEntry) return false;
  return !(PAIRED_LOAD in loadEntry) || loadEntry[PAIRED_LOAD] === load;
}

export function usedAfterClose(caller: string): Error {
  const message = `${caller}: the adapter is closed and cannot be used after close()`;
  return Object.assign(new Error(message), { code: "MILLRACE_CLOSED" });
}
