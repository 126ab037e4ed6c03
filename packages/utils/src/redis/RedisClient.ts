/** A client of ioredis or of node-redis, for one server. It stays yours to connect and to close. */
export interface RedisClient {
  sendCommand(...parameters: never[]): unknown;
  duplicate(...parameters: never[]): unknown;
}
