import {
  aString,
  checkOptions,
  escapeText,
  newerFormat,
  show,
  unescapeText,
} from "@millrace/internal";
import { asyncAdapter } from "../adapter/asyncAdapter.js";
import type { AsyncAdapter, StoredValue } from "../adapter/CheckpointAdapter.js";
import { storedPrefix } from "../adapter/storedPrefix.js";
import { decode, encode } from "../codec/codec.js";
import { driverOf } from "./driverOf.js";
import type { RedisClient } from "./RedisClient.js";
import { LIST, READ, VERSION, WRITE } from "./scripts.js";

export interface RedisAdapterOptions {
  /**
   * Put before every id. Default: `"millrace:"`. Adapters share their entries if one's prefix is the
   * start of the other's.
   */
  prefix?: string;
}

const HEADER = /^millrace(\d+) (?:(\d+) )?/;

/** An adapter on Redis 6 or later, for a cache tier or for checkpoints. */
export function redisAdapter<T = StoredValue>(
  client: RedisClient,
  options?: RedisAdapterOptions,
): AsyncAdapter<NoInfer<T>> {
  const driver = driverOf("redisAdapter", client);
  checkOptions("redisAdapter", options, { prefix: aString });
  const prefix = escapeText(options?.prefix ?? "millrace:");

  const run = (script: string, id: string, ...words: string[]): Promise<unknown> =>
    driver.send("EVAL", script, "1", prefix + escapeText(id), ...words);

  function checkVersion(id: string, version: number): void {
    if (version > VERSION)
      throw newerFormat(`redisAdapter: the entry ${show(id)}`, version, VERSION);
  }

  async function replace(id: string, ...words: string[]): Promise<void> {
    checkVersion(id, Number(await run(WRITE, id, ...words)));
  }

  return asyncAdapter<T>("redisAdapter", {
    write(id, value, lifetime) {
      const keepStale = lifetime ? lifetime.discardIn - lifetime.expiresIn : 0;
      const text = `millrace${VERSION} ${keepStale} ${encode(value)}`;
      return lifetime ? replace(id, text, String(lifetime.discardIn)) : replace(id, text);
    },
    async read(id) {
      const reply = (await run(READ, id)) as unknown[];
      const [text, left] = [String(reply[0]), Number(reply[1])];
      if (text === "") return undefined;
      const [header = "", version, keepStale] = HEADER.exec(text) ?? [];
      checkVersion(id, Number(version));
      if (!keepStale) throw new Error(`redisAdapter: ${show(id)} holds a value that is not ours`);
      const ttl = left < 0 ? Infinity : left - Number(keepStale);
      return { value: decode<T>(text.slice(header.length)), ttl };
    },
    remove: (id) => replace(id, ""),
    async list(start) {
      // A scan may give a key twice.
      const ids = new Set<string>();
      let cursor = "0";
      do {
        const [next, ...page] = (await run(LIST, "", cursor, storedPrefix(start))) as unknown[];
        for (const id of page) ids.add(unescapeText(String(id)));
        cursor = String(next);
      } while (cursor !== "0");
      return ids;
    },
  });
}
