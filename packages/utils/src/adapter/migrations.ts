import {
  aName,
  aWholeNumber,
  checkOptions,
  invalid,
  newerFormat,
  toError,
} from "@millrace/internal";

// `millrace_formats` has up to two rows for a component. The row NAME holds the oldest format whose
// code may still use the tables, which is all that the first release reads. The row NAME/applied
// holds the number of scripts that have run, where that is more.

export interface MigrateOptions {
  /**
   * The oldest format whose code may still use the tables after these scripts. Default: the number of
   * scripts, which locks older code out. Too low a one lets it damage what it does not understand.
   */
  compatibleFrom?: number;
  /**
   * SQL that runs in place of all the scripts where none of them has run. It must leave the same
   * tables as they do. Default: none, so a new database goes through every format.
   */
  baseline?: string;
}

/** A set of tables with one format version, which is the number of its scripts. */
export interface Component extends MigrateOptions {
  name: string;
  scripts: readonly string[];
}

/** A component's format before and after `migrateAll`. 0 means that it had no tables. */
export interface MigrationResult {
  name: string;
  from: number;
  to: number;
}

export interface FormatRow {
  readonly component: string;
  readonly version: number;
}

export function componentOf(
  name: string,
  scripts: readonly string[],
  options: MigrateOptions | undefined,
): Component {
  checkOptions("migrate", options, { compatibleFrom: aWholeNumber(1), baseline: aName });
  const compatibleFrom = options?.compatibleFrom;
  if (compatibleFrom !== undefined && compatibleFrom > scripts.length) {
    throw invalid("migrate", "compatibleFrom", compatibleFrom, "at most the number of scripts");
  }
  return { name, scripts, compatibleFrom, baseline: options?.baseline };
}

/** What brings a database that has had `applied` of the scripts to the present format. */
export function pendingScripts({ scripts, baseline }: Component, applied: number): string[] {
  return applied === 0 && baseline !== undefined ? [baseline] : scripts.slice(applied);
}

export function formatRowNames({ name }: Component): [oldest: string, applied: string] {
  return [name, `${name}/applied`];
}

/** How many of the component's scripts have run. Throws if its code is too old for the tables. */
export function appliedCount(component: Component, rows: FormatRow[], what: string): number {
  const [oldest = 0, applied = 0] = formatRowNames(component).map((name) =>
    Number(rows.find((row) => row.component === name)?.version ?? 0),
  );
  const known = component.scripts.length;
  if (oldest > known) throw newerFormat(what, oldest, known);
  return Math.max(oldest, applied);
}

/** The rows to store once all the scripts have run. A stored version is never to be lowered. */
export function formatRows(component: Component): FormatRow[] {
  const [oldest, applied] = formatRowNames(component);
  const { length } = component.scripts;
  const { compatibleFrom = length } = component;
  const rows = [{ component: oldest, version: compatibleFrom }];
  return compatibleFrom < length ? [...rows, { component: applied, version: length }] : rows;
}

/** `cause` is the database's refusal to migrate; without one, the adapter has `migrate: false`. */
export function needsMigration(what: string, cause?: unknown): Error {
  const obstacle = cause
    ? `this connection may not migrate it (${toError(cause).message})`
    : "the adapter has migrate: false";
  const message = `${what} is missing or outdated, and ${obstacle}; run "millrace migrate" with the right to change tables`;
  return Object.assign(new Error(message, cause ? { cause } : undefined), {
    code: "MILLRACE_NEEDS_MIGRATION",
  });
}
