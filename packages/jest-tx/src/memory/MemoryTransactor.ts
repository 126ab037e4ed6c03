import { types } from "node:util";
import {
  instanceName,
  isForeignDriver,
  isPlain,
  isResourcePool,
  isStorageAdapter,
  unsupportedDbError,
} from "../base/handles.js";
import type { Change, Level, Transactor } from "../base/Transactor.js";
import { readContents } from "./Contents.js";
import { diff } from "./diff.js";
import { hasPrivateFields } from "./hasPrivateFields.js";
import { kindOf } from "./kindOf.js";
import { Snapshot } from "./Snapshot.js";

export class MemoryTransactor implements Transactor {
  readonly #db: object;

  constructor(caller: string, db: object) {
    const reason = whyUnsupported(db);
    if (reason) throw unsupportedDbError(caller, reason);
    this.#db = db;
  }

  begin(): Level & { changes(): Change[] } {
    const snapshot = new Snapshot(this.#db);
    return {
      commit: () => undefined,
      rollback: () => void snapshot.restore(),
      changes: () => diff(snapshot, new Snapshot(this.#db)),
    };
  }
}

/** Says why a snapshot of `db` would miss its state, if it would. */
function whyUnsupported(db: object): string | undefined {
  const kind = kindOf(db, Object.getPrototypeOf(db));
  const it = `it is ${instanceName(db)}`;
  if (kind === "store") {
    return readContents(db, kind) ? undefined : "it is a read-only store, made from other stores";
  }
  if (kind === "url" || kind === "bytes") return undefined;
  if (isStorageAdapter(db)) return "it is an adapter whose data is in files or on a server";
  if (isResourcePool(db)) {
    return `${it} that looks like a pool of connections (pass the Sequelize instance that owns it, or an in-memory fake as { fake })`;
  }
  if (kind === "database" || (isForeignDriver(db) && !isFakeDriver(db)))
    return `${it} that looks like another driver's handle (pass an in-memory fake as { fake })`;
  if (kind === "resource") return `${it}, whose state cannot be read and put back`;
  if (hasPrivateFields(db)) return `${it}, which keeps state in #private fields`;
  if (kind === "record" && holdsOnlyCode(db)) {
    return `${it} with methods but no data, so its state is elsewhere (in a closure, say)`;
  }
  return undefined;
}

function holdsOnlyCode(db: object): boolean {
  const own = Reflect.ownKeys(db).map((key) => Object.getOwnPropertyDescriptor(db, key));
  if (own.length > 0) return own.every((each) => each?.get || typeof each?.value === "function");
  // An empty object is a fine start for a test; an empty instance with methods holds nothing here.
  if (isPlain(db)) return false;
  return Reflect.ownKeys(Object.getPrototypeOf(db)).some((key) => key !== "constructor");
}

/**
 * Tells an in-memory fake from the driver that it imitates. A real one holds objects of its own
 * classes (a socket, a pool, a dialect), or only its settings.
 */
function isFakeDriver(db: object): boolean {
  const fields = objectsIn(db);
  const tables = fields.flatMap((field) => (isPlain(field) ? objectsIn(field) : [field]));
  const isData = (field: object): boolean => isPlain(field) || isTable(field);
  return !("$client" in db) && fields.every(isData) && tables.some(isTable);
}

/** The objects that `target` holds in its own properties. No getter is run. */
function objectsIn(target: object): object[] {
  return Object.values(Object.getOwnPropertyDescriptors(target))
    .map(({ value }) => value)
    .filter((value) => typeof value === "object" && value !== null);
}

function isTable(target: object): boolean {
  return Array.isArray(target) || types.isMap(target) || types.isSet(target);
}
