import { batch } from "@millrace/core";
import { toError } from "@millrace/internal";
import { instanceName } from "../base/handles.js";
import { type Contents, readContents } from "./Contents.js";
import { type Kind, kindOf } from "./kindOf.js";
import {
  descriptorsOf,
  hasProperties,
  type Properties,
  propertiesAt,
  readProperties,
  type Shape,
} from "./Properties.js";
import { restoreProperties } from "./restoreProperties.js";
import { indexOrKey, showPath } from "./showPath.js";

const { getPrototypeOf } = Object;

/** One object at one moment. Its values are the very values it held, not copies. */
export interface SavedObject extends Properties {
  readonly target: object;
  readonly contents: Contents | undefined;
}

/**
 * Objects are kept by the page: a record for each, or one list for all, costs more in garbage
 * collection and growth than reading them does.
 */
interface Page {
  readonly shapes: Shape[];
  readonly contents: (Contents | undefined)[];
  readonly values: unknown[];
}

const VALUES_IN_A_PAGE = 8192;

/** A shallow record of every object that can be reached from a root. */
export class Snapshot {
  readonly root: object;
  /** Breadth first, so each object comes after the one through which it was found. */
  readonly #targets = new Set<object>();
  /** In the order of the targets. */
  readonly #pages: Page[] = [];
  #hasStores = false;
  #byTarget: Map<unknown, SavedObject> | undefined;

  constructor(root: object) {
    this.root = root;
    const lastShapes = new Map<Kind, Shape>();
    let page = this.#addPage();
    // Iterating a Set also visits what is added meanwhile, so it is the queue too.
    for (const target of this.#targets.add(root)) {
      const prototype: object | null = getPrototypeOf(target);
      const kind = kindOf(target, prototype);
      if (kind === "database") throw this.#nestedDatabaseError(target);
      if (kind === "store") this.#hasStores = true;

      if (page.values.length >= VALUES_IN_A_PAGE) page = this.#addPage();
      const at = page.values.length;
      const last = lastShapes.get(kind);
      const shape = readProperties(target, kind, prototype, page.values, last);
      if (shape !== last) lastShapes.set(kind, shape);
      const contents = readContents(target, kind);
      page.shapes.push(shape);
      page.contents.push(contents);

      this.#find(page.values, at);
      if (contents?.keys) this.#find(contents.keys, 0);
      if (contents?.values) this.#find(contents.values, 0);
    }
  }

  get(target: unknown): SavedObject | undefined {
    if (!this.#byTarget) {
      const byTarget = new Map<unknown, SavedObject>();
      this.#forEach((saved) => byTarget.set(saved.target, saved));
      this.#byTarget = byTarget;
    }
    return this.#byTarget.get(target);
  }

  /** Puts back all that can be put back, and then throws if anything could not be. */
  restore(): void {
    const failures = new Map<object, unknown>();
    const attempt = (saved: SavedObject): void => {
      try {
        restoreOne(saved);
      } catch (error) {
        failures.set(saved.target, error);
      }
    };
    const restoreData = (): void =>
      this.#forEach((saved) => saved.shape.kind !== "store" && attempt(saved));

    if (!this.#hasStores) restoreData();
    else {
      try {
        batch(() => {
          restoreData();
          this.#forEach((saved) => saved.shape.kind === "store" && attempt(saved));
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

  #find(values: readonly unknown[], from: number): void {
    for (let index = from; index < values.length; index++) {
      const value = values[index];
      if (typeof value === "object" && value !== null) this.#targets.add(value);
    }
  }

  /** Visits the objects that have been read so far. */
  #forEach(visit: (saved: SavedObject) => unknown): void {
    const targets = this.#targets.values();
    for (const page of this.#pages) {
      let at = 0;
      for (let index = 0; index < page.shapes.length; index++) {
        const shape = page.shapes[index] as Shape;
        const { values, start, itemCount } = propertiesAt(shape, page.values, at);
        const target = targets.next().value as object;
        visit({ target, shape, values, start, itemCount, contents: page.contents[index] });
        at = start + shape.keys.length;
      }
    }
  }

  #addPage(): Page {
    const page = { shapes: [], contents: [], values: [] };
    this.#pages.push(page);
    return page;
  }

  #nestedDatabaseError(target: object): TypeError {
    return new TypeError(
      `Cannot roll back db as in-memory data: ${this.#pathTo(target)} is a database handle ` +
        `(${instanceName(target)}). Pass a handle that jest-tx knows by itself, as in ` +
        "rollbackEach(pool, data), and wrap any other in { begin, commit, rollback }",
    );
  }

  /** Worked out only for an error, so that a snapshot need not keep a path for every object. */
  #pathTo(target: object): string {
    const steps = new Map<unknown, { from: object; keys: unknown[] }>();
    this.#forEach((saved) => {
      const { target: from, contents } = saved;
      const { kind } = saved.shape;
      const note = (value: unknown, ...keys: unknown[]): void => {
        if (!steps.has(value)) steps.set(value, { from, keys });
      };
      for (const [key, { value }] of descriptorsOf(saved)) {
        note(value, kind === "array" ? indexOrKey(key) : key);
      }
      for (const [index, value] of contents?.values?.entries() ?? []) {
        if (contents?.keys) note(value, contents.keys[index]);
        else note(value, ...(kind === "set" ? [value] : []));
      }
      for (const key of contents?.keys ?? []) note(key, key);
    });
    const path: unknown[] = [];
    for (let at = target, step = steps.get(at); step && at !== this.root; step = steps.get(at)) {
      path.push(...step.keys);
      at = step.from;
    }
    return showPath(path.reverse());
  }
}

function restoreOne(saved: SavedObject): void {
  saved.contents?.restore();
  if (hasProperties(saved.shape.kind) && !restoreProperties(saved.target, saved)) {
    throw new Error("it was changed and then frozen or sealed, which cannot be undone");
  }
}
