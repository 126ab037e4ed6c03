// A plugin for Rollup and Vite. It makes the module `page/bundled.js`, whose `script` is the bundle
// of page/main.ts and whose `styles` are the sheets in page/styles. As strings in the code, a page's
// assets need no file to be found at run time, so they survive an application's own bundler.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { rollup } from "rollup";
import { stripTypes } from "./stripTypes.js";

const PREFIX = "\0page:";

/** @param {string} folder */
async function bundlePage(folder) {
  const build = await rollup({
    input: join(folder, "main.ts"),
    plugins: [stripTypes({ sourcemap: false })],
  });
  const { output } = await build.generate({ format: "es" });
  const sheets = readdirSync(join(folder, "styles")).sort();
  const styles = sheets.map((name) => readFileSync(join(folder, "styles", name), "utf8")).join("");
  return { script: output[0].code, styles };
}

/** @param {string} text */
function inlined(text) {
  if (/<\/(script|style)|<!--/i.test(text)) throw new Error("A page's asset would end its own tag");
  // Browsers turn CRLF into LF before they check an inline asset against its hash.
  return JSON.stringify(text.replaceAll("\r", "").replace(/^ +/gm, ""));
}

/** @returns {import("rollup").Plugin} */
export function pagePlugin() {
  return {
    name: "page",
    resolveId: {
      order: "pre",
      handler: (id, importer) =>
        importer && id.endsWith("/page/bundled.js")
          ? PREFIX + resolve(dirname(importer), id)
          : null,
    },
    async load(id) {
      if (!id.startsWith(PREFIX)) return null;
      const { script, styles } = await bundlePage(dirname(id.slice(PREFIX.length)));
      return `export const script = ${inlined(script)};\nexport const styles = ${inlined(styles)};`;
    },
  };
}
