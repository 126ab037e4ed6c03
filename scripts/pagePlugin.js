// A plugin for Rollup and Vite. It makes the module `page/bundled.js`, whose `script` is the bundle
// of page/main.tsx and whose `styles` are the sheets in page/styles. As strings in the code, a page's
// assets need no file to be found at run time, so they survive an application's own bundler.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { build, transform } from "esbuild";

const PREFIX = "\0page:";

/** @param {string} folder */
async function bundlePage(folder) {
  const { outputFiles } = await build({
    entryPoints: [join(folder, "main.tsx")],
    bundle: true,
    write: false,
    minify: true,
    format: "esm",
    target: "es2022",
    tsconfigRaw: { compilerOptions: { jsx: "react-jsx", jsxImportSource: "preact" } },
    banner: { js: `/*! Includes Preact.\n${preactLicence()}*/` },
  });
  const sheets = readdirSync(join(folder, "styles")).sort();
  const css = sheets.map((name) => readFileSync(join(folder, "styles", name), "utf8")).join("");
  const { code } = await transform(css, { loader: "css", minifyWhitespace: true });
  return { script: outputFiles.map(({ text }) => text).join(""), styles: code };
}

function preactLicence() {
  const manifest = createRequire(import.meta.url).resolve("preact/package.json");
  return readFileSync(join(dirname(manifest), "LICENSE"), "utf8");
}

/** @param {string} text */
function inlined(text) {
  if (/<\/(script|style)|<!--/i.test(text)) throw new Error("A page's asset would end its own tag");
  // Browsers turn CRLF into LF before they check an inline asset against its hash.
  return JSON.stringify(text.replaceAll("\r", ""));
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
