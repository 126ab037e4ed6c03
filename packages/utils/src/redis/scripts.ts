// An entry is one string: "millrace1 ", the milliseconds for which it is kept stale, a space, and the
// encoded value. The key's own expiry covers the stale time too, so the server's clock decides both.
// Scripts go as text, not by hash: a retry after NOSCRIPT would put commands out of order.

export const VERSION = 1;

export const READ = `return { redis.call('GET', KEYS[1]) or '', redis.call('PTTL', KEYS[1]) }`;

/** Takes the text (empty to clear) and the lifetime, if any. Gives a newer version that it finds. */
export const WRITE = `
local found = tonumber(string.match(redis.call('GETRANGE', KEYS[1], 0, 15), '^millrace(%d+) '))
if found and found > ${VERSION} then return found end
if ARGV[1] == '' then redis.call('DEL', KEYS[1])
elseif ARGV[2] then redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
else redis.call('SET', KEYS[1], ARGV[1]) end
return 0`;

/**
 * One step of a scan: the next cursor, then the fresh ids. The adapter's prefix comes as the key, so
 * that it includes any prefix which the client adds. Takes the cursor and the start of the ids.
 */
export const LIST = String.raw`
local pattern = string.gsub(KEYS[1] .. ARGV[2], '[%*%?%[%]\\]', '\\%0') .. '*'
local page = redis.call('SCAN', ARGV[1], 'MATCH', pattern, 'COUNT', 500, 'TYPE', 'string')
local reply = { page[1] }
for _, key in ipairs(page[2]) do
  local stale = tonumber(string.match(redis.call('GETRANGE', key, 0, 40), '^millrace%d+ (%d+) '))
  local left = redis.call('PTTL', key)
  if stale and (left == -1 or left > stale) then reply[#reply + 1] = string.sub(key, #KEYS[1] + 1) end
end
return reply`;
