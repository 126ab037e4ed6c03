import { invalid } from "@millrace/internal";
import { type DataLayer, dataLayerOf, drizzleClient } from "../adapter/dataLayers.js";
import type { PostgresQueryable, PostgresResult } from "../adapter/PostgresConnection.js";
import { explainEncoding } from "./driver.js";

// Each library converts parameters in its own way: postgres.js encodes JSON text a second time, and
// Prisma guesses the types of arrays. So they get only text, which the server converts.

type Text = string | null;

interface Target {
  run(sql: string, values: unknown[]): PromiseLike<unknown>;
  /** Ask after a statement: before it, the application's BEGIN may still be on its way. */
  isTransaction(): boolean;
}

/** A `pg` client, or something else that has its `query`. */
interface Pg extends PostgresQueryable {
  /** "I" stands for idle. Older versions of pg lack the method. */
  getTransactionStatus?(): string | null;
  /** Of TypeORM's QueryRunner. */
  readonly isTransactionActive?: boolean;
}

interface Prisma {
  readonly $connect?: unknown;
  $queryRawUnsafe(sql: string, ...values: Text[]): PromiseLike<unknown>;
}

interface Kysely {
  readonly isTransaction: boolean;
  withoutPlugins(): Kysely;
  executeQuery(query: object): Promise<unknown>;
}

interface Knex {
  readonly isTransaction?: boolean;
  raw(sql: string, values: Text[]): PromiseLike<unknown>;
}

interface PostgresJs {
  readonly end?: unknown;
  typed(value: Text, oid: number): unknown;
  unsafe(sql: string, values: unknown[]): PromiseLike<unknown>;
}

interface SequelizeTransaction {
  readonly connection: unknown;
}

interface TypeOrm extends PostgresQueryable {
  readonly queryRunner?: unknown;
}

/** The type of a quoted literal, which the server converts to whatever its place needs. */
const UNKNOWN_OID = 705;

/** A parameter, with any cast that follows it; or a quoted name or string, which is to be left alone. */
const PARAMETER = /"[^"]*"|'[^']*'|\$(\d+)(::)?/g;

const targets: Record<DataLayer, (client: never) => Target | undefined> = {
  Drizzle: (drizzle: object) => targetOf(drizzleClient(drizzle)),
  Prisma: (prisma: Prisma) => ({
    isTransaction: () => typeof prisma.$connect !== "function",
    run: (sql, values) => prisma.$queryRawUnsafe(castFromText(sql), ...values.map(toText)),
  }),
  Kysely: (kysely: Kysely) => ({
    isTransaction: () => kysely.isTransaction,
    run: (sql, values) =>
      kysely.withoutPlugins().executeQuery({
        sql: castFromText(sql),
        parameters: values.map(toText),
        query: { kind: "RawNode", sqlFragments: [sql], parameters: [] },
        queryId: { queryId: "millrace" },
      }),
  }),
  Knex: (knex: Knex) => ({
    isTransaction: () => knex.isTransaction === true,
    run(sql, values) {
      const bindings: Text[] = [];
      const text = sql.replaceAll("?", "\\?").replace(PARAMETER, (all, position, cast = "") => {
        if (!position) return all;
        bindings.push(toText(values[position - 1]));
        return `?${cast}`;
      });
      return knex.raw(text, bindings);
    },
  }),
  "postgres.js": (handle: PostgresJs) => ({
    isTransaction: () => typeof handle.end !== "function",
    run: (sql, values) =>
      handle.unsafe(
        sql,
        values.map((value) => handle.typed(toText(value), UNKNOWN_OID)),
      ),
  }),
  Sequelize: ({ connection }: SequelizeTransaction) => targetOf(connection),
  TypeORM: (manager: TypeOrm) =>
    targetOf(manager.queryRunner) ?? {
      isTransaction: () => false,
      run: (sql, values) => manager.query(sql, values),
    },
};

function targetOf(client: unknown): Target | undefined {
  const layer = dataLayerOf(client);
  if (layer) return targets[layer](client as never);
  const pg = client as Pg | undefined;
  // Sequelize itself has a `query` too, which takes no parameters in that place.
  if (typeof pg?.query !== "function" || "getDialect" in pg) return undefined;
  // pg's Pool, and the adapter's own connection.
  const isPool = "totalCount" in pg || "dialect" in pg;
  return {
    isTransaction: () => !isPool && (pg.isTransactionActive ?? pg.getTransactionStatus?.() !== "I"),
    run: (sql, values) => pg.query(sql, values),
  };
}

/** Makes `$1::int` into `$1::text::int`, for a driver that converts by the parameter's type. */
function castFromText(sql: string): string {
  return sql.replace(PARAMETER, (all, _position, cast) => (cast ? `${all}text::` : all));
}

function toText(value: unknown): Text {
  if (value === null || value === undefined) return null;
  if (typeof value !== "object") return String(value);
  if (Array.isArray(value)) return `{${value.map(toArrayItem).join()}}`;
  if (ArrayBuffer.isView(value)) {
    return `\\x${Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("hex")}`;
  }
  return (value as Partial<Date>).toISOString?.() ?? JSON.stringify(value);
}

function toArrayItem(item: unknown): string {
  const text = toText(item);
  if (text === null) return "NULL";
  return Array.isArray(item) ? text : `"${text.replace(/["\\]/g, "\\$&")}"`;
}

/** Runs statements in the application's own transaction. `onOutside` hears of each that ran in none. */
export function joinTransaction(
  client: unknown,
  caller: string,
  onOutside: () => void,
): PostgresQueryable {
  const target = targetOf(client);
  if (!target) {
    // A URL may hold a password, so the error does not quote it.
    const shown = typeof client === "string" ? "…" : client;
    const allowed =
      "a pg client, or a transaction of Drizzle, Kysely, Knex, Prisma, postgres.js, Sequelize or TypeORM";
    throw invalid(caller, "client", shown, allowed);
  }
  return {
    async query<Row>(sql: string, values: unknown[] = []): Promise<PostgresResult<Row>> {
      try {
        const result = (await target.run(sql, values)) as Row[] | PostgresResult<Row>;
        if (!target.isTransaction()) onOutside();
        const rows = Array.isArray(result) ? [...result] : result.rows;
        return { rows, rowCount: (result as PostgresResult<Row>).rowCount ?? rows.length };
      } catch (error) {
        throw explainEncoding(error);
      }
    },
  };
}
