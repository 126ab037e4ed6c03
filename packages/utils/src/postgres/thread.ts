// The program of a PostgreSQL adapter's helper thread, with its own copy of pg.
import { workerData } from "node:worker_threads";
import pg from "pg";
import { repeatStatements, type Statement, type ThreadData } from "../helperThread/repeatLoop.js";
import { TIMED_OUT } from "../timing/withTimeout.js";
import {
  answerWithin,
  cannotConnect,
  type DriverClient,
  dropSocket,
  isConnectionFailure,
} from "./driver.js";
import { queryReadCommitted } from "./readCommitted.js";

export { pg };

export interface PostgresThreadSettings {
  readonly clientOptions: object;
  readonly queryTimeout: number;
}

const LEAST_TIMEOUT_MS = 1000;

export function main(): void {
  const { clientOptions, queryTimeout } = (workerData as ThreadData<PostgresThreadSettings>)
    .settings;
  let current: DriverClient | undefined;
  let previous: Promise<unknown> = Promise.resolve();
  let timeouts = 0;

  function drop(client: DriverClient): void {
    if (current === client) current = undefined;
    dropSocket(client);
  }

  async function connect(timeout: number): Promise<DriverClient> {
    const client = new pg.Client(clientOptions) as unknown as DriverClient;
    // A statement under way gets the error too, and an idle connection is made again when needed.
    client.on("error", () => drop(client));
    await answerWithin(timeout, client.connect()).catch((error) => {
      drop(client);
      throw cannotConnect(error);
    });
    return client;
  }

  async function run({ sql, params, everyMs }: Statement): Promise<void> {
    // A silent link must be noticed within about one interval, yet a slow server be waited for.
    const timeout = Math.min(Math.max(everyMs, LEAST_TIMEOUT_MS) * 2 ** timeouts, queryTimeout);
    try {
      current ??= await connect(timeout);
      await answerWithin(timeout, queryReadCommitted(current, sql, [...params]));
      timeouts = 0;
    } catch (error) {
      if ((error as { code?: string }).code === TIMED_OUT) timeouts++;
      if (current && isConnectionFailure(error)) drop(current);
      throw error;
    }
  }

  repeatStatements((statement) => {
    const done = previous.then(() => run(statement));
    previous = done.catch(() => {});
    return done;
  });
}
