import { show } from "@millrace/internal";
import { listNames, type Plan } from "../steps/compilePlan.js";
import { isWork } from "../steps/StepSpec.js";
import { foldEntries } from "../storage/StepRecord.js";

/** For each adapter, how many pipelines that have not been destroyed have each fingerprint. */
const inUse = /* @__PURE__ */ new WeakMap<object, Map<string, number>>();

/**
 * Pipelines without a name all keep their runs under the default one, so the names of their steps
 * must tell them apart. A run is another's if it has the steps of another pipeline that is in use on
 * the adapter, or if adding steps, or removing some, does not turn its steps into these.
 */
export class UnnamedPipeline {
  /** Sorted. Each run stores them. */
  readonly steps: readonly string[];
  /** A short hash of `steps`, which is listed with each run. */
  readonly fingerprint: string;
  readonly #workSteps: readonly string[];
  readonly #onAdapter: Map<string, number>;

  constructor({ nodes }: Plan, adapter: object) {
    this.steps = nodes.map(({ name }) => name).sort();
    this.fingerprint = fingerprintOf(this.steps);
    this.#workSteps = nodes.filter(({ spec }) => isWork(spec)).map(({ name }) => name);
    this.#onAdapter = inUse.get(adapter) ?? new Map();
    inUse.set(adapter, this.#onAdapter);
    this.#count(1);
  }

  /** Whether another pipeline that is in use on the adapter has this fingerprint. */
  isSibling(fingerprint: string | undefined): boolean {
    return fingerprint !== this.fingerprint && this.#onAdapter.has(fingerprint ?? "");
  }

  /**
   * Gives the steps of a run if it is another pipeline's. A run of format 1 does not store them, and
   * is judged by those in its journal.
   */
  async foreignSteps(
    stored: readonly string[] | undefined,
    readEntries: () => Promise<string[]>,
  ): Promise<readonly string[] | undefined> {
    if (stored && this.isSibling(fingerprintOf(stored))) return stored;
    const steps = stored ?? topLevelSteps(await readEntries());
    const isRelated =
      includesAll(this.steps, steps) || includesAll(steps, stored ? this.steps : this.#workSteps);
    return isRelated ? undefined : steps;
  }

  close(): void {
    this.#count(-1);
  }

  #count(change: number): void {
    const count = (this.#onAdapter.get(this.fingerprint) ?? 0) + change;
    if (count > 0) this.#onAdapter.set(this.fingerprint, count);
    else this.#onAdapter.delete(this.fingerprint);
  }
}

export function unnamedClash(id: string, steps: readonly string[]): Error {
  const message =
    `Run ${show(id)} belongs to another pipeline without a name, which has the steps ${listNames(steps)}. ` +
    'Give each pipeline its own name option; the one with name: "pipeline" keeps the runs stored so far';
  return Object.assign(new Error(message), { code: "MILLRACE_RUN_MISMATCH" });
}

function topLevelSteps(entries: readonly string[]): string[] {
  return [...new Set([...foldEntries(entries).values()].map(({ path }) => String(path[0])))];
}

function includesAll(all: readonly string[], some: readonly string[]): boolean {
  const names = new Set(all);
  return some.every((name) => names.has(name));
}

/** 32-bit FNV-1a over the code points of the names as JSON. A stored format. */
function fingerprintOf(steps: readonly string[]): string {
  let hash = 0x811c9dc5;
  for (const char of JSON.stringify(steps)) {
    hash = Math.imul(hash ^ (char.codePointAt(0) as number), 0x01000193);
  }
  return (hash >>> 0).toString(16);
}
