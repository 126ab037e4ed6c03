export { findChromium, launchChromium } from "./chromium.js";
export { startPostgres } from "./startPostgres.js";
export { startProxy } from "./startProxy.js";
export { hasRedis, startRedis } from "./startRedis.js";
export { tempFolder } from "./tempFolder.js";
