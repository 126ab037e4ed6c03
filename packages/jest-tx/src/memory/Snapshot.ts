import { batch } from "@millrace/core";
import { toError } from "@millrace/internal";
import { instanceName } from "../handles/refusal.js";
import { type Contents, readContents } from "./Contents.js";
import { type Kind, kindOf } from "./kindOf.js";
import { NO_PROPERTIES, type Properties, readProperties, restoreProperties } from "./Properties.js";
import { indexOrKey, showPath } from "./showPath.js";

const { getPrototypeOf } = Object;

/** One object at one moment. Its values are the very values it held, not copies. */
export interface Saved {
  readonly target: object;
  readonly kind: Kind;
  readonly prototype: object | null;
  readonly properties: Properties;
  readonly contents: Contents | undefined;
}

/** A typed array has a key for every element, and a store's fields are its own affair. */
const hasProperties = (kind: Kind): boolean =>
  kind !== "bytes" && kind !== "store" && kind !== "live" && kind !== "url";

/** A shallow record of every object that can be reached from a root. */
export class Snapshot {
  readonly root: object;
  /** Breadth first, so each object comes after the one through which it was found. */
  readonly #saved: Saved[] = [];
  readonly #stores: Saved[] = [];
  #byTarget: Map<unknown, Saved> | undefined;

  constructor(root: object) {
    this.root = root;
    // Iterating a Set also visits what is added meanwhile, so it is the queue too.
    const found = new Set<object>([root]);
    const find = (values: readonly unknown[] | undefined): void => {
      if (!values) return;
      for (const value of values) if (typeof value === "object" && value !== null) found.add(value);
    };
    let previous = NO_PROPERTIES;
    for (const target of found) {
      const prototype: object | null = getPrototypeOf(target);
      const kind = kindOf(target, prototype);
      if (kind === "database") throw this.#nestedDatabaseError(target);
      const properties = hasProperties(kind) ? readProperties(target, previous) : NO_PROPERTIES;
      const contents = readContents(target, kind);
      const saved = { target, kind, prototype, properties, contents };
      this.#saved.push(saved);
      if (kind === "store") this.#stores.push(saved);
      if (kind === "record") previous = properties;
      find(properties.values);
      find(contents?.keys);
      find(contents?.values);
    }
  }

  get(target: unknown): Saved | undefined {
    this.#byTarget ??= new Map(this.#saved.map((saved) => [saved.target, saved]));
    return this.#byTarget.get(target);
  }

  /** Puts back all that can be put back, and then throws if anything could not be. */
  restore(): void {
    const failures = new Map<object, unknown>();
    const attempt = (saved: Saved): void => {
      try {
        restoreOne(saved);
      } catch (error) {
        failures.set(saved.target, error);
      }
    };
    const restoreData = (): void => {
      for (const saved of this.#saved) if (saved.kind !== "store") attempt(saved);
    };

    if (this.#stores.length === 0) restoreData();
    else {
      try {
        batch(() => {
          restoreData();
          for (const store of this.#stores) attempt(store);
        });
      } finally {
        // Watchers have just run, and may have written to the data.
        restoreData();
      }
    }

    for (const [target, cause] of failures) {
      const others = failures.size > 1 ? ` (and ${failures.size - 1} more)` : "";
      const what = `${this.#pathTo(target)}${others}`;
      throw new Error(`rollback: could not restore ${what}: ${toError(cause).message}`, { cause });
    }
  }

  #nestedDatabaseError(target: object): TypeError {
    return new TypeError(
      `Cannot roll back db as in-memory data: ${this.#pathTo(target)} is a database handle ` +
        `(${instanceName(target)}). Pass a SQLite database or a pg Client or Pool by itself, as in ` +
        "rollbackEach(pool, data), and wrap any other in { begin, commit, rollback }",
    );
  }

  /** Worked out only for an error, so that a snapshot need not keep a path for every object. */
  #pathTo(target: object): string {
    const steps = new Map<unknown, { from: object; keys: unknown[] }>();
    for (const { target: from, kind, properties, contents } of this.#saved) {
      const note = (value: unknown, ...keys: unknown[]): void => {
        if (!steps.has(value)) steps.set(value, { from, keys });
      };
      for (const [index, key] of properties.keys.entries()) {
        note(properties.values[index], kind === "array" ? indexOrKey(key) : key);
      }
      for (const [index, value] of contents?.values?.entries() ?? []) {
        if (contents?.keys) note(value, contents.keys[index]);
        else note(value, ...(kind === "set" ? [value] : []));
      }
      for (const key of contents?.keys ?? []) note(key, key);
    }
    const path: unknown[] = [];
    for (let at = target, step = steps.get(at); step && at !== this.root; step = steps.get(at)) {
      path.push(...step.keys);
      at = step.from;
    }
    return showPath(path.reverse());
  }
}

function restoreOne({ target, kind, prototype, properties, contents }: Saved): void {
  contents?.restore();
  if (hasProperties(kind) && !restoreProperties(target, prototype, properties)) {
    throw new Error("it was changed and then frozen or sealed, which cannot be undone");
  }
}
