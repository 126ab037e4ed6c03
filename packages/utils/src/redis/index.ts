export type { RedisClient } from "./RedisClient.js";
export { type RedisAdapterOptions, redisAdapter } from "./redisAdapter.js";
export { type RedisBusOptions, redisBus } from "./redisBus.js";
