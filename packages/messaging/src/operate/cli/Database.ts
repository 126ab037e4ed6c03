import { resolve } from "node:path";
import type {
  PostgresAdapter,
  PostgresConnection,
  SqliteAdapter,
  SqliteConnection,
} from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { jobQueue } from "../../queue/jobQueue.js";
import { queueNames } from "../../queue/store/openStore.js";
import type { AnyQueue } from "../shared/queues.js";
import type { WorkflowLike } from "../shared/workflows.js";
import { checkSqliteFile, hasOurTables } from "./checkSqliteFile.js";
import { type Options, UsageError, wholeOption } from "./options.js";
import { loadOrchestrate, NO_ORCHESTRATE } from "./orchestrate.js";

/** A URL, however mistyped, or libpq's `key=value` form. As a path it would put a password on disk. */
const SERVER_ADDRESS =
  /^\s*[a-z][\w+.-]+:\/|^\s*postgres(ql)?(:|\/\/)|:[^/\\]*@|\b(host|password)\s*=/i;
const MOST_NAMES_LISTED = 20;

/** The database that a command works on. It creates a file or a queue only with `--create`. */
export class Database {
  readonly #address: string;
  readonly #options: Options;
  readonly #onError: (error: Error) => void;
  readonly #isServer: boolean;
  readonly #queues = new Map<string, AnyQueue>();
  readonly #workflows = new Map<string, WorkflowLike>();
  #adapter: SqliteAdapter | PostgresAdapter | undefined;

  constructor(address: string, options: Options, onError: (error: Error) => void) {
    this.#address = address;
    this.#options = options;
    this.#onError = onError;
    this.#isServer = /^postgres(ql)?:\/\//.test(address);
    if (this.#isServer) return;
    if (SERVER_ADDRESS.test(address)) {
      throw new UsageError(
        "<database> must be a file's path or a URL like postgres://user@host:5432/database",
      );
    }
    if (options.has("schema")) throw new UsageError("--schema is for PostgreSQL only");
  }

  /** Every queue that there is now, sorted by name. */
  async queues(): Promise<AnyQueue[]> {
    const queues = (await this.#names()).map((name) => this.#open(name));
    await Promise.all(queues.map(({ ready }) => ready));
    return queues;
  }

  async queue(name: string): Promise<AnyQueue> {
    const names = await this.#names();
    if (names.includes(name) || this.#options.has("create")) return this.#open(name);
    throw new Error(
      `there is no queue "${name}" in ${this.place}: ${listOf(names)} (add --create makes one)`,
    );
  }

  /** Whether what reads workflows is installed. */
  get canReadWorkflows(): boolean {
    return loadOrchestrate("/workflow") !== undefined;
  }

  /** Every workflow that has runs now, sorted by name. */
  async workflows(): Promise<WorkflowLike[]> {
    const orchestrate = loadOrchestrate("/workflow");
    if (!orchestrate) throw new Error(NO_ORCHESTRATE);
    this.#adapter ??= this.#connect();
    const persistence = this.#adapter;
    return (await orchestrate.workflowNames(persistence)).map((name) => {
      const workflow = this.#workflows.get(name) ?? orchestrate.openWorkflow(name, { persistence });
      this.#workflows.set(name, workflow);
      return workflow;
    });
  }

  async workflow(name: string): Promise<WorkflowLike> {
    const all = await this.workflows();
    const found = all.find((workflow) => workflow.name === name);
    if (found) return found;
    const names = all.map((workflow) => workflow.name);
    throw new Error(`there is no workflow "${name}" in ${this.place}: ${listOf(names)}`);
  }

  /** For messages. It never quotes a URL. */
  get place(): string {
    const schema = this.#options.get("schema") ?? "millrace";
    return this.#isServer ? `the schema "${schema}"` : `"${this.#address}"`;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#queues.values()].map((queue) => queue.close()));
    await this.#adapter?.close();
  }

  get connection(): SqliteConnection | PostgresConnection {
    this.#adapter ??= this.#connect();
    return this.#adapter.connection;
  }

  /** As `connection`, but an empty database stands in for a file that `--create` would change. */
  connectionForScript(): SqliteConnection | PostgresConnection {
    if (!this.#isServer && this.#options.has("create") && !hasOurTables(this.#address)) {
      this.#adapter ??= sqliteAdapter(":memory:");
    }
    return this.connection;
  }

  async #names(): Promise<string[]> {
    return queueNames(this.connection);
  }

  #connect(): SqliteAdapter | PostgresAdapter {
    const [schema, migrate] = [this.#options.get("schema"), !this.#options.has("no-migrate")];
    if (this.#isServer) return postgresAdapter(this.#address, { schema, migrate });
    checkSqliteFile(this.#address, this.#options.has("create"));
    // Resolved, so that SQLite takes no name for ":memory:" or a URI.
    return sqliteAdapter(resolve(this.#address), { migrate });
  }

  #open(name: string): AnyQueue {
    let queue = this.#queues.get(name);
    if (queue) return queue;
    const maxPayloadBytes = wholeOption(this.#options, "max-payload-bytes", 1);
    queue = jobQueue(name, undefined, { persistence: this.#adapter, maxPayloadBytes }) as AnyQueue;
    queue.on("error", this.#onError);
    this.#queues.set(name, queue);
    return queue;
  }
}

function listOf(names: readonly string[]): string {
  const more = names.length > MOST_NAMES_LISTED ? ", …" : "";
  return `it has ${names.slice(0, MOST_NAMES_LISTED).join(", ") || "none"}${more}`;
}
