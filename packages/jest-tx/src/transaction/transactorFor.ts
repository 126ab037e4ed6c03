import { isThenable, show } from "@millrace/internal";
import {
  isControls,
  isForeignDriver,
  isPGlite,
  isPgClient,
  isPgPool,
  isPostgresJs,
  isSequelize,
  isSqlite,
  unsupportedDbError,
} from "../base/handles.js";
import { runAll } from "../base/runAll.js";
import type { MaybeAsync, Transactor } from "../base/Transactor.js";
import { MemoryTransactor } from "../memory/MemoryTransactor.js";
import { type PGlite, PGliteTransactor } from "../postgres/handles/PGliteTransactor.js";
import { PgClientTransactor } from "../postgres/handles/PgClientTransactor.js";
import { PgPoolTransactor } from "../postgres/handles/PgPoolTransactor.js";
import { type PostgresJs, PostgresJsTransactor } from "../postgres/handles/PostgresJsTransactor.js";
import { type Sequelize, SequelizeTransactor } from "../postgres/handles/SequelizeTransactor.js";
import type { PgClient, PgPool } from "../postgres/pg.js";
import { type SqliteDatabase, SqliteTransactor } from "../sqlite/SqliteTransactor.js";

/** Picks the way to roll `db` back, or throws if there is none. */
export function transactorFor(caller: string, db: unknown): Transactor {
  if (typeof db === "function" && isPostgresJs(db))
    return new PostgresJsTransactor(db as PostgresJs);
  if (typeof db === "function" && isForeignDriver(db)) {
    throw unsupportedDbError(caller, "it is the handle of another driver");
  }
  if (typeof db !== "object" || db === null) throw unsupportedDbError(caller, `it is ${show(db)}`);
  if (isSqlite(db)) return new SqliteTransactor(db as SqliteDatabase);
  if (isPgPool(db)) return new PgPoolTransactor(db as PgPool);
  if (isPgClient(db)) return new PgClientTransactor(db as PgClient);
  if (isSequelize(db)) return new SequelizeTransactor(caller, db as Sequelize);
  if (isPGlite(db)) return new PGliteTransactor(db as PGlite);
  if (isControls(db)) return controlsTransactor(db as TransactionControls);
  return new MemoryTransactor(caller, db);
}

/**
 * Your own way to roll something back. Each function may return a promise. A nested transaction
 * calls `begin` again before the outer one ends, so use savepoints or a stack if you nest.
 */
export interface TransactionControls {
  begin(): unknown;
  commit(): unknown;
  /** Also called after a `commit` that fails. */
  rollback(): unknown;
}

function controlsTransactor(controls: TransactionControls): Transactor {
  const rollback = (errors: unknown[] = []): MaybeAsync =>
    runAll([() => controls.rollback()], errors);
  const commit = (): MaybeAsync => {
    try {
      return runAll([() => controls.commit()])?.catch((error: unknown) => rollback([error]));
    } catch (error) {
      return rollback([error]);
    }
  };
  return {
    begin() {
      const begun = controls.begin();
      const started = isThenable(begun) ? Promise.resolve(begun).then(() => {}) : undefined;
      return { started, commit, rollback };
    },
  };
}
