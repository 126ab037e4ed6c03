import { checkOptions } from "@millrace/internal";
import type { PostgresAdapter } from "../adapter/PostgresConnection.js";
import type { CacheBus } from "../cache/types.js";
import { aChannel } from "./driver.js";
import { type PostgresPool, postgresAdapter } from "./postgresAdapter.js";

export interface PostgresBusOptions {
  /**
   * Default: `"millrace_cache"`. Caches of different data should each have their own, or a change in
   * one drops the other's copy of the same key.
   */
  channel?: string;
}

/**
 * A bus for `cascadingCache` on LISTEN and NOTIFY. It creates no table. It needs a direct connection
 * or a session pooler: behind a transaction pooler, messages do not arrive.
 */
export function postgresBus(
  target: PostgresAdapter | PostgresPool | string,
  options?: PostgresBusOptions,
): CacheBus {
  checkOptions("postgresBus", options, { channel: aChannel });
  const channel = options?.channel ?? "millrace_cache";
  // An adapter made here needs no closing: its idle connections time out and hold no process open.
  const { connection } = isAdapter(target) ? target : postgresAdapter(target);
  return {
    publish: (message) => connection.query("SELECT pg_notify($1, $2)", [channel, message]),
    subscribe: (listener) => connection.listen(channel, listener),
  };
}

function isAdapter(target: unknown): target is PostgresAdapter {
  return (target as Partial<PostgresAdapter> | undefined)?.connection?.dialect === "postgres";
}
