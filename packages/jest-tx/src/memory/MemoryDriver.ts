import { hasPrivateFields } from "../handles/hasPrivateFields.js";
import { isFakeDriver } from "../handles/isFakeDriver.js";
import { instanceName, refusal } from "../handles/refusal.js";
import { isForeignDriver, isPlain, isStorageAdapter } from "../handles/shapes.js";
import type { Driver, Level } from "../transaction/Driver.js";
import type { Change } from "./Change.js";
import { readContents } from "./Contents.js";
import { diff } from "./diff.js";
import { kindOf } from "./kindOf.js";
import { Snapshot } from "./Snapshot.js";

export class MemoryDriver implements Driver {
  readonly #db: object;

  constructor(caller: string, db: object) {
    const reason = whyOutOfReach(db);
    if (reason) throw refusal(caller, reason);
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
function whyOutOfReach(db: object): string | undefined {
  const kind = kindOf(db, Object.getPrototypeOf(db));
  const it = `it is ${instanceName(db)}`;
  if (kind === "store") {
    return readContents(db, kind) ? undefined : "it is a read-only store, made from other stores";
  }
  if (kind === "url" || kind === "bytes") return undefined;
  if (isStorageAdapter(db)) return "it is an adapter whose data is in files or on a server";
  if (kind === "database" || (isForeignDriver(db) && !isFakeDriver(db)))
    return `${it} that looks like another driver's handle (pass an in-memory fake as { fake })`;
  if (kind === "live") return `${it}, whose state cannot be read and put back`;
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
