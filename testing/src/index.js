export { findChromium, launchChromium } from "./chromium.js";
export { freePort } from "./freePort.js";
export { hasPgBouncer, startPgBouncer } from "./startPgBouncer.js";
export { startPostgres } from "./startPostgres.js";
export { startProxy } from "./startProxy.js";
export { hasRedis, startRedis } from "./startRedis.js";
export { tempFolder } from "./tempFolder.js";
