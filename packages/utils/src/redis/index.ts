export type { RedisClient } from "./driver.js";
export { type RedisAdapterOptions, redisAdapter } from "./redisAdapter.js";
export { type RedisBusOptions, redisBus } from "./redisBus.js";
