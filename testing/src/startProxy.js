import { once } from "node:events";
import { connect, createServer } from "node:net";

/**
 * @typedef {object} Proxy
 * @property {number} port
 * @property {(url: string) => string} reroute The same URL, through the proxy.
 * @property {number} connections How many are open.
 * @property {() => void} cut Drops every open connection. New ones are accepted.
 * @property {(options?: { newOnes?: boolean }) => void} freeze Makes every open connection silent in
 *   both directions: not even a close gets through. New ones work, unless `newOnes` is true.
 * @property {() => void} refuse Drops every open connection, and each new one until `restore`.
 * @property {() => void} restore Ends `freeze` and `refuse`. What was held back is delivered.
 * @property {() => Promise<void>} close
 */

/**
 * Starts a TCP proxy to a port on loopback, for staging network faults.
 * @param {number} targetPort
 * @param {{ delayMs?: number }} [options] `delayMs` is added each way, as distance would.
 * @returns {Promise<Proxy>}
 */
export async function startProxy(targetPort, { delayMs = 0 } = {}) {
  /** @type {Set<Link>} */
  const links = new Set();
  /** @type {"pass" | "freeze" | "refuse"} */
  let newcomers = "pass";

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    if (newcomers === "refuse") return void client.destroy();
    const link = new Link(client, targetPort, delayMs, () => links.delete(link));
    links.add(link);
    if (newcomers === "freeze") link.freeze();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());

  function cut() {
    for (const link of links) link.cut();
  }

  return {
    port,
    reroute: (url) => Object.assign(new URL(url), { port }).href,
    get connections() {
      return links.size;
    },
    cut,
    freeze({ newOnes = false } = {}) {
      if (newOnes) newcomers = "freeze";
      for (const link of links) link.freeze();
    },
    refuse() {
      newcomers = "refuse";
      cut();
    },
    restore() {
      newcomers = "pass";
      for (const link of links) link.thaw();
    },
    close() {
      cut();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}

/** @typedef {import("node:net").Socket} Socket */

class Link {
  #sockets;
  #delayMs;
  #onClosed;
  /** @type {(() => void)[] | undefined} What has happened since it froze. */
  #held;

  /**
   * @param {Socket} client
   * @param {number} port
   * @param {number} delayMs
   * @param {() => void} onClosed
   */
  constructor(client, port, delayMs, onClosed) {
    this.#delayMs = delayMs;
    const target = connect({ host: "127.0.0.1", port, allowHalfOpen: true, noDelay: true });
    this.#sockets = [client, target];
    this.#onClosed = onClosed;
    this.#forward(client, target);
    this.#forward(target, client);
  }

  freeze() {
    this.#held ??= [];
  }

  thaw() {
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const deliver of held) deliver();
  }

  cut() {
    this.#held = undefined;
    for (const socket of this.#sockets) socket.destroy();
    this.#onClosed();
  }

  /**
   * @param {Socket} from
   * @param {Socket} to
   */
  #forward(from, to) {
    /** @param {() => unknown} deliver */
    const arrive = (deliver) => (this.#held ? this.#held.push(deliver) : deliver());
    /** @param {() => unknown} deliver */
    const pass = (deliver) =>
      this.#delayMs ? setTimeout(arrive, this.#delayMs, deliver) : arrive(deliver);
    from.on("data", (bytes) => pass(() => to.write(bytes) || from.pause()));
    to.on("drain", () => from.resume());
    from.on("end", () => pass(() => to.end()));
    from.on("error", () => pass(() => this.cut()));
    from.on("close", () => to.closed && this.#onClosed());
  }
}
