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
 * A bus for `cascadingCache` on LISTEN and NOTIFY. It creates no table. Behind a transaction pooler
 * messages do not arrive, so there give it an adapter whose `listen` is a direct URL.
 */
export function postgresBus(
  target: PostgresAdapter | PostgresPool | string,
  options?: PostgresBusOptions,
): CacheBus {
  checkOptions("postgresBus", options, { channel: aChannel });
  const channel = options?.channel ?? "millrace_cache";
  // An adapter made here needs no closing: its idle connections time out and hold no process open.
  const { connection } = isAdapter(target) ? target : postgresAdapter(target);
  if (connection.canListen === false) {
    throw new TypeError(
      "postgresBus: the adapter has listen: false, so no message would arrive; give it a direct URL as listen",
    );
  }
  return {
    publish: (message) => connection.query("SELECT pg_notify($1, $2)", [channel, message]),
    subscribe: (listener) => connection.listen(channel, listener),
  };
}

function isAdapter(target: unknown): target is PostgresAdapter {
  return (target as Partial<PostgresAdapter> | undefined)?.connection?.dialect === "postgres";
}
