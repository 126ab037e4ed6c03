import {
  aString,
  checkOptions,
  escapeText,
  newerFormat,
  show,
  unescapeText,
} from "@millrace/internal";
import { asyncAdapter } from "../adapter/asyncAdapter.js";
import { storedPrefix } from "../adapter/shared.js";
import type { AsyncAdapter, StoredValue } from "../adapter/types.js";
import { decode, encode } from "../codec/codec.js";
import type { RedisClient } from "./driver.js";
import { driverOf } from "./driver.js";

// An entry is one string: "millrace1 ", the milliseconds for which it is kept stale, a space, and the
// encoded value. The key's own expiry covers the stale time too, so the server's clock decides both.
// Scripts go as text, not by hash: a retry after NOSCRIPT would put commands out of order.

const VERSION = 1;

// The first release ignored node-redis's `keyPrefix`. So a client that has one falls back on the bare
// key, which each script takes as ARGV[1], if that release wrote it. Later ones put a zero before the
// stale time, so that their entries are never taken for such. The user may not be allowed that key.
const IS_LEGACY = `
local function isLegacy(key)
  if key == '' then return false end
  local head = redis.pcall('GETRANGE', key, 0, 15)
  return type(head) == 'string' and head:match('^millrace1 %d') and not head:match('^millrace1 0%d')
end`;

const READ = `${IS_LEGACY}
local key = KEYS[1]
if isLegacy(ARGV[1]) and redis.call('EXISTS', key) == 0 then key = ARGV[1] end
return { redis.call('GET', key) or '', redis.call('PTTL', key) }`;

/** Takes the text (empty to clear) and the lifetime, if any. Gives a newer version that it finds. */
const WRITE = `${IS_LEGACY}
local found = tonumber(string.match(redis.call('GETRANGE', KEYS[1], 0, 15), '^millrace(%d+) '))
if found and found > ${VERSION} then return found end
if ARGV[2] == '' then redis.call('DEL', KEYS[1])
elseif ARGV[3] then redis.call('SET', KEYS[1], ARGV[2], 'PX', ARGV[3])
else redis.call('SET', KEYS[1], ARGV[2]) end
if isLegacy(ARGV[1]) then redis.pcall('DEL', ARGV[1]) end
return 0`;

/**
 * One step of a scan: the next cursor, then the fresh ids. The adapter's prefix comes as the key, so
 * that it includes any prefix which the client adds. Takes the cursor, the start of the ids, and
 * anything more to scan the legacy keys instead.
 */
const LIST = String.raw`${IS_LEGACY}
local prefix = ARGV[4] and ARGV[1] or KEYS[1]
local pattern = string.gsub(prefix .. ARGV[3], '[%*%?%[%]\\]', '\\%0') .. '*'
local page = redis.call('SCAN', ARGV[2], 'MATCH', pattern, 'COUNT', 500, 'TYPE', 'string')
local reply = { page[1] }
for _, key in ipairs(page[2]) do
  if not ARGV[4] or isLegacy(key) then
    local stale = tonumber(string.match(redis.call('GETRANGE', key, 0, 40), '^millrace%d+ (%d+) '))
    local left = redis.call('PTTL', key)
    if stale and (left == -1 or left > stale) then reply[#reply + 1] = string.sub(key, #prefix + 1) end
  end
end
return reply`;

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

  const { keyPrefix } = driver;

  function run(script: string, id: string, ...args: string[]): Promise<unknown> {
    const key = prefix + escapeText(id);
    return driver.send("EVAL", script, "1", keyPrefix + key, keyPrefix && key, ...args);
  }

  async function scan(start: string, ...legacy: string[]): Promise<string[]> {
    const ids: string[] = [];
    let cursor = "0";
    do {
      const [next, ...page] = (await run(LIST, "", cursor, start, ...legacy)) as unknown[];
      for (const id of page) ids.push(unescapeText(String(id)));
      cursor = String(next);
    } while (cursor !== "0");
    return ids;
  }

  function checkVersion(id: string, version: number): void {
    if (version > VERSION)
      throw newerFormat(`redisAdapter: the entry ${show(id)}`, version, VERSION);
  }

  async function replace(id: string, ...args: string[]): Promise<void> {
    checkVersion(id, Number(await run(WRITE, id, ...args)));
  }

  return asyncAdapter<T>("redisAdapter", {
    write(id, value, lifetime) {
      const keepStale = lifetime ? lifetime.discardIn - lifetime.expiresIn : 0;
      const text = `millrace${VERSION} 0${keepStale} ${encode(value)}`;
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
      const stored = storedPrefix(start);
      // The legacy keys come first, since a save in between moves an entry out of them.
      const legacy = keyPrefix ? await scan(stored, "legacy") : [];
      // A scan may give a key twice.
      return new Set([...legacy, ...(await scan(stored))]);
    },
  });
}
