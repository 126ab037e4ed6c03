import type { PostgresResult } from "../adapter/PostgresConnection.js";
import { withTimeout } from "../timing/withTimeout.js";

export type DriverResult<Row> = PostgresResult<Row> & { command: string };

/** The parts of pg's Client that are used here. */
export interface DriverClient {
  readonly connection?: { readonly stream?: { destroy(): void } };
  connect(): Promise<unknown>;
  query<Row>(sql: string, values?: unknown[]): Promise<DriverResult<Row>>;
  end(): Promise<void>;
  on(event: "error", listener: (error: Error) => void): unknown;
  on(
    event: "notification",
    listener: (note: { channel: string; payload?: string }) => void,
  ): unknown;
  on(event: "end", listener: () => void): unknown;
  off(event: "error", listener: (error: Error) => void): unknown;
}

export interface PooledClient extends DriverClient {
  release(discard?: boolean): void;
}

/** The parts of pg's Pool that are used here. */
export interface DriverPool {
  readonly Client: new (options: object) => DriverClient;
  readonly options: {
    readonly max?: number;
    readonly ssl?: unknown;
    readonly stream?: unknown;
    onConnect?(client: DriverClient): unknown;
  };
  readonly totalCount: number;
  readonly idleCount: number;
  readonly waitingCount: number;
  emit(event: "connect", client: DriverClient): unknown;
  connect(): Promise<PooledClient>;
  end(): Promise<void>;
  on(event: string, listener: () => void): unknown;
  off(event: string, listener: () => void): unknown;
}

const GRACE_MS = 20;

/** Rejects if `answer` takes longer than `ms`. Nothing else reveals a link that died in silence. */
export function answerWithin<T>(ms: number, answer: Promise<T>): Promise<T> {
  return withTimeout(ms, answer, "postgresAdapter: no answer from the server", GRACE_MS);
}

/** pg's own `end` waits for the server, which on a dead link would hold the socket for ever. */
export function dropSocket(client: DriverClient): void {
  client.connection?.stream?.destroy();
}

/** Connection faults, shutdowns, an idle transaction ended, and a primary that has become a standby. */
const CONNECTION_LOST = /^(08|57P|25P03|25006)/;

/** Whether the connection is at fault, as opposed to the server refusing one statement. */
export function isConnectionFailure(error: unknown): boolean {
  const { severity, code = "" } = error as { severity?: string; code?: string };
  return severity === undefined || CONNECTION_LOST.test(code);
}

const UNVERIFIED_CERTIFICATE = /SELF_SIGNED_CERT|^UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)/;

const CERTIFICATE_ADVICE =
  ". Unlike psql, pg checks the server's certificate under sslmode=require. In the URL, put " +
  "sslmode=verify-full&sslrootcert=FILE with the certificate of the server's authority, or " +
  "sslmode=no-verify to encrypt without checking";

export function cannotConnect(cause: unknown): Error {
  // When every address of a host fails, Node's error has a code but no message.
  const { message, code } = cause as { message?: string; code?: string };
  const advice = UNVERIFIED_CERTIFICATE.test(code ?? "") ? CERTIFICATE_ADVICE : "";
  const error = new Error(`postgresAdapter: cannot connect: ${message || code}${advice}`, {
    cause,
  });
  return Object.assign(error, { code });
}

const UNTRANSLATABLE_CHARACTER = "22P05";

/** Says what is wrong if the database's encoding lacks a character. Other errors are unchanged. */
export function explainEncoding(error: unknown): unknown {
  const { code, severity, message, detail } = Object(error) as Record<string, string | undefined>;
  const reason = [message, detail].find((text) => text?.includes("encoding"));
  if (code !== UNTRANSLATABLE_CHARACTER || !reason) return error;
  const explained = `postgresAdapter: the database's encoding cannot hold this text, so use a database in UTF8: ${reason}`;
  return Object.assign(new Error(explained, { cause: error }), { code, severity });
}

export function quoteIdentifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Whether PostgreSQL keeps this name as it is: it silently cuts those over 63 bytes. */
export function isIdentifier(name: unknown): name is string {
  return (
    typeof name === "string" && /^[^\0\p{Surrogate}]+$/u.test(name) && Buffer.byteLength(name) <= 63
  );
}

export const aChannel = { allowed: "a name of 1 to 63 bytes", test: isIdentifier };
