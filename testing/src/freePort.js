import { randomInt } from "node:crypto";
import { createServer } from "node:net";

/**
 * A loopback port from below the range that the system hands out by itself, so that it is still
 * free when a stopped server starts again.
 * @returns {Promise<number>}
 */
export function freePort() {
  const port = randomInt(15_000, 32_000);
  return new Promise((resolve, reject) => {
    const server = createServer();
    server.on("error", (/** @type {NodeJS.ErrnoException} */ error) =>
      error.code === "EADDRINUSE" ? resolve(freePort()) : reject(error),
    );
    server.listen(port, "127.0.0.1", () => server.close(() => resolve(port)));
  });
}
