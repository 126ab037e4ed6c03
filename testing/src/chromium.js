import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/**
 * The browser named by `CHROMIUM`, or else one on the PATH. Says so if there is none.
 * @returns {string | undefined}
 */
export function findChromium() {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!found)
    process.stderr.write("SKIPPING the browser tests: there is no chromium on the PATH\n");
  return found;
}

/**
 * Starts that browser, headless. Playwright's own flags keep it from calling home.
 * @returns {Promise<import("playwright-core").Browser>}
 */
export async function launchChromium() {
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: findChromium(), args: ["--disable-quic"] });
}
