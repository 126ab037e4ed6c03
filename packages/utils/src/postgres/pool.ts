import { Socket } from "node:net";
import { serialize } from "node:v8";
import { compileFunction } from "node:vm";
import { isBundled, missingDriver, requireDriver, requireFrom } from "../adapter/requireDriver.js";
import { usedAfterClose } from "../adapter/shared.js";
import {
  answerWithin,
  type DriverClient,
  type DriverPool,
  dropSocket,
  type PooledClient,
} from "./driver.js";
import { source } from "./thread.bundled.js";

interface Pg {
  readonly Pool: new (options: object) => DriverPool;
  readonly Client: DriverPool["Client"];
}

// A bare / or # in a password ends the host early, and the rest would show up in errors as a name.
const UNESCAPED_PASSWORD = /^[^/]+\/\/[^/?#]*(\/[^?]*|#.*)@/s;

let builtInPg: Pg | undefined;

/** The application's pg; or, in a bundle that cannot reach it, the copy that the helper thread uses. */
function loadPg(): Pg {
  const installed = requireDriver<Pg>("pg");
  if (installed) return installed.driver;
  if (!isBundled()) throw missingDriver("postgresAdapter", 'run "npm install pg"');
  if (!builtInPg) {
    const loaded = { exports: {} as { pg: Pg } };
    compileFunction(source, ["module", "require"])(loaded, requireFrom(process.execPath));
    builtInPg = loaded.exports.pg;
  }
  return builtInPg;
}

/** No error here quotes the URL or has a cause that might. */
export function checkUrl(
  url: string,
  name: string,
  Client: DriverPool["Client"] | undefined,
): void {
  const refusal = new TypeError(
    `postgresAdapter: ${name} must look like postgres://user:password@host:5432/database, with ` +
      "special characters percent-encoded; it is not shown here, since it may hold a password",
  );
  if (!/^postgres(ql)?:\/\//.test(url) || UNESCAPED_PASSWORD.test(url)) throw refusal;
  const Parser = Client ?? loadPg().Client;
  try {
    new Parser({ connectionString: url });
  } catch (error) {
    // A certificate file that the URL names and that cannot be read is reported as it is.
    throw (error as NodeJS.ErrnoException).syscall ? error : refusal;
  }
}

/** `dropSockets` also reaches connections that are idle, still connecting, or closing. */
export function openPool(url: string, timeout: number): { pool: DriverPool; dropSockets(): void } {
  checkUrl(url, "the URL", undefined);
  const pg = loadPg();
  const open = new Set<DriverClient>();
  class TrackedClient extends pg.Client {
    override connect(...parameters: []): Promise<unknown> {
      open.add(this);
      this.on("end", () => open.delete(this));
      return super.connect(...parameters);
    }
  }
  const pool = new pg.Pool({
    Client: TrackedClient,
    connectionString: url,
    connectionTimeoutMillis: Math.min(timeout, 2 ** 31 - 1),
    allowExitOnIdle: true,
    fallback_application_name: "millrace",
  });
  return { pool, dropSockets: () => open.forEach(dropSocket) };
}

/** Whether `pool.connect()` would have to wait for somebody to give a connection back. */
export function isExhausted({ options, totalCount, idleCount, waitingCount }: DriverPool): boolean {
  return waitingCount >= idleCount + (options.max ?? Infinity) - totalCount;
}

/** One temporary connection beside a pool, lent to one caller at a time, and closed after the last. */
export class SpareConnection {
  readonly #pool: DriverPool;
  readonly #timeout: number;
  #isClosed = false;
  #client: DriverClient | undefined;
  #callers = 0;
  #lastTurn = Promise.resolve();

  constructor(pool: DriverPool, timeout: number) {
    this.#pool = pool;
    this.#timeout = timeout;
  }

  async connect(): Promise<PooledClient> {
    const before = this.#lastTurn;
    let endTurn!: () => void;
    this.#lastTurn = new Promise((resolve) => {
      endTurn = resolve;
    });
    this.#callers++;
    const release = (discard = false): void => {
      if (--this.#callers === 0 || discard) this.#drop();
      endTurn();
    };
    await before;
    try {
      return Object.assign(this.#client ?? (await this.#open()), { release });
    } catch (error) {
      release(true);
      throw error;
    }
  }

  close(): void {
    this.#isClosed = true;
    if (this.#client) dropSocket(this.#client);
  }

  #drop(): void {
    const client = this.#client;
    this.#client = undefined;
    if (!client) return;
    void client.end();
    dropSocket(client);
  }

  async #open(): Promise<DriverClient> {
    if (this.#isClosed) throw usedAfterClose("postgresAdapter");
    const pool = this.#pool;
    const client = new pool.Client(pool.options);
    this.#client = client;
    // The borrower hears of a failure through its statement.
    client.on("error", () => {});
    await answerWithin(this.#timeout, client.connect());
    // The application may set a role or a search path on each of its connections.
    await pool.options.onConnect?.(client);
    pool.emit("connect", client);
    return client;
  }
}

/** Where pg keeps what it has worked out from the options, the URL and the environment. */
interface ResolvedClient {
  readonly connectionParameters?: Record<string, unknown>;
  readonly connection?: { readonly stream?: unknown };
  readonly enableChannelBinding?: boolean;
}

const COPIED = ["host", "port", "user", "password", "database", "options", "sslnegotiation"];

/** Options with which another thread's pg connects as the pool does. Undefined if they need code. */
export function cloneableOptions(pool: DriverPool): object | undefined {
  try {
    const client = new pool.Client(pool.options) as ResolvedClient;
    const { connectionParameters: resolved, connection, enableChannelBinding } = client;
    if (!resolved || pool.options.stream || !(connection?.stream instanceof Socket))
      return undefined;
    const ssl = resolved.ssl as { key?: unknown; secureContext?: unknown } | boolean;
    if (typeof ssl === "object" && ssl.secureContext) return undefined;
    const options = {
      ...Object.fromEntries(COPIED.map((name) => [name, resolved[name]])),
      // pg hides the private key from enumeration.
      ssl: typeof ssl === "object" ? { ...ssl, key: ssl.key } : ssl,
      enableChannelBinding,
      application_name: resolved.application_name ?? "millrace",
    };
    serialize(options);
    return options;
  } catch {
    // A function is among them, or a certificate file cannot be read, which each statement reports.
    return undefined;
  }
}
