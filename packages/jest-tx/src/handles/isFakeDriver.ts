import { types } from "node:util";
import { isPlain } from "./shapes.js";

/**
 * Tells an in-memory fake from the driver that it imitates. A real one holds objects of its own
 * classes (a socket, a pool, a dialect), or only its settings.
 */
export function isFakeDriver(db: object): boolean {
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
