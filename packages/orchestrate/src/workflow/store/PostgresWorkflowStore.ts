import type { PostgresConnection, PostgresQueryable } from "@millrace/utils";
import { migratorOf } from "../../storage/postgresMigrations.js";
import { FINISH_CHANNEL, listedFields, runKey } from "../../storage/postgresWorkflowFunctions.js";
import {
  type Answer,
  type Glance,
  type Inbox,
  type InboxQuery,
  type ListedRun,
  letterCases,
  type OpenedRun,
  type Opening,
  type Request,
  type RunKey,
  type RunQuery,
  type Wake,
  type WorkflowStore,
  type Write,
  type WriteAnswer,
} from "./WorkflowStore.js";

/** PostgreSQL's code for a character that the database's encoding lacks. */
const UNTRANSLATABLE = "22P05";
/** The fields of a write that hold JSON, which can be spelt in ASCII. */
const JSON_FIELDS = new Set(["entry", "report", "waitingFor", "output", "failure", "firstEntry"]);
const DONE: WriteAnswer = { outcome: "done" };

export class PostgresWorkflowStore implements WorkflowStore {
  readonly pollMs = 250;
  readonly isInTransaction = false;
  readonly #connection: PostgresConnection;
  readonly #migrated: () => Promise<void>;
  readonly #runs: string;

  constructor(connection: PostgresConnection) {
    this.#connection = connection;
    this.#migrated = migratorOf(connection);
    this.#runs = `${connection.schema}.millrace_runs`;
  }

  get isClosed(): boolean {
    return this.#connection.isClosed;
  }

  async outsideTransactions<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    return work();
  }

  async request(
    requests: readonly Request[],
    wake: Wake,
    options: { client?: object | undefined; caller?: string; givesWay?: boolean },
  ): Promise<Answer[]> {
    const { client, caller = "", givesWay = false } = options;
    const connection = this.#connection;
    const joined = client && (connection.join?.(client, caller) ?? (client as PostgresQueryable));
    const sql = `SELECT ${connection.schema}.millrace_run_request($1::text, $2::boolean) AS json`;
    const inTransaction = async (transaction: PostgresQueryable): Promise<Answer[]> => {
      const { rows } = await transaction.query<Row>(sql, [JSON.stringify(requests), givesWay]);
      const answers = parsed<Answer>(rows);
      await wake(answers, client ?? transaction);
      return answers;
    };
    await this.#migrated();
    return joined ? inTransaction(joined) : connection.transaction(inTransaction);
  }

  async open(openings: readonly Opening[]): Promise<(OpenedRun | null)[]> {
    const runs: (OpenedRun | null)[] = [];
    for (const { json } of await this.#call("open", JSON.stringify(openings))) {
      if (json.startsWith("[")) runs.at(-1)?.entries.push(json);
      else runs.push(json === "null" ? null : Object.assign(JSON.parse(json), { entries: [] }));
    }
    return runs;
  }

  async write(writes: readonly Write[]): Promise<WriteAnswer[]> {
    const rows = await this.#call("write", JSON.stringify(writes)).catch((error) => {
      if (error?.code !== UNTRANSLATABLE) throw error;
      return this.#call("write", JSON.stringify(writes, inAscii));
    });
    // An owner has at most one write under way, so the owner identifies the write.
    const answers = parsed<WriteAnswer & { owner: string }>(rows);
    const byOwner = new Map(answers.map((answer) => [answer.owner, answer]));
    return writes.map(({ owner }) => byOwner.get(owner) ?? DONE);
  }

  async inbox(queries: readonly InboxQuery[]): Promise<(Inbox | null)[]> {
    return parsed(await this.#call("inbox", JSON.stringify(queries)));
  }

  async glance(keys: readonly RunKey[]): Promise<(Glance | null)[]> {
    return parsed(await this.#call("glance", JSON.stringify(keys)));
  }

  async list({ workflow, status, search, after, limit }: RunQuery): Promise<ListedRun[]> {
    const key = runKey("$1::text", "$2::text");
    const sql = `
      SELECT json_build_object(${listedFields("run")})::text AS json FROM ${this.#runs} run
      WHERE pipeline = $1
        AND ($2::text IS NULL OR seq < (SELECT seq FROM ${this.#runs} WHERE key = ${key}))
        AND ($3::text IS NULL OR status = $3)
        AND ($4::text IS NULL OR id ~ $4 OR substr(request, 3) ~ $5::text OR failure ~ $5)
      ORDER BY seq DESC LIMIT $6`;
    const patterns = [search?.inId, search?.inValue].map((text) => text && patternFor(text));
    const most = Number.isFinite(limit) ? limit : null;
    return parsed(await this.#query(sql, [workflow, after, status, ...patterns, most]));
  }

  async trim(workflow: string, keep: number): Promise<void> {
    const runs = this.#runs;
    // A run that is locked is being retried or trimmed by another process, so it is passed over.
    const sql = `
      DELETE FROM ${runs} WHERE seq = ANY (ARRAY(
        SELECT seq FROM ${runs} child
        WHERE pipeline = $1 AND (finished_at, seq) <= (
            SELECT finished_at, seq FROM ${runs} WHERE pipeline = $1 AND finished_at IS NOT NULL
            ORDER BY finished_at DESC, seq DESC OFFSET $2 LIMIT 1)
          AND (parent IS NULL OR (
            SELECT generation = child.parent_generation AND finished_at IS NULL
            FROM ${runs} WHERE seq = child.parent) IS NOT TRUE)
        FOR UPDATE SKIP LOCKED))`;
    await this.#query(sql, [workflow, keep]);
  }

  listen(onFinished: (key: RunKey) => void): () => void {
    return this.#connection.listen(FINISH_CHANNEL, {
      onMessage(payload) {
        const [workflow, id] = JSON.parse(payload);
        onFinished({ workflow, id });
      },
      // The poll finds what is missed, and reports a database that is away.
      onError() {},
    });
  }

  #call(name: string, batch: string): Promise<Row[]> {
    const sql = `SELECT ${this.#connection.schema}.millrace_run_${name}($1) AS json`;
    return this.#query(sql, [batch]);
  }

  async #query(sql: string, values: unknown[]): Promise<Row[]> {
    await this.#migrated();
    return (await this.#connection.query<Row>(sql, values)).rows;
  }
}

/** As text, since the application may have set its own parser for any other type. */
interface Row {
  readonly json: string;
}

function parsed<Value>(rows: readonly Row[]): Value[] {
  return rows.map(({ json }) => JSON.parse(json));
}

function inAscii(field: string, value: unknown): unknown {
  if (typeof value !== "string" || !JSON_FIELDS.has(field)) return value;
  const escaped = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return value.replace(/[\u0080-\uffff]/g, escaped);
}

/** Spells out the letter cases, since the database's own idea of them depends on its locale. */
function patternFor(text: string): string {
  const parts = Array.from(text, (character) =>
    /[ -/:-@[-`{-~]/.test(character) ? `\\${character}` : `[${letterCases(character).join("")}]`,
  );
  return parts.join("");
}
