// A plugin for Rollup. It builds NAME.ts into a file of its own, for a thread to start from, and makes
// the module `NAME.file.js`, whose `fileUrl()` says where that file is.
import { basename, dirname, resolve } from "node:path";

const PREFIX = "\0file:";
const SUFFIX = ".file.js";

/** @returns {import("rollup").Plugin} */
export function filePlugin() {
  return {
    name: "file",
    resolveId: (id, importer) =>
      importer && id.startsWith(".") && id.endsWith(SUFFIX)
        ? PREFIX + resolve(dirname(importer), id.slice(0, -SUFFIX.length))
        : null,
    load(id) {
      if (!id.startsWith(PREFIX)) return null;
      const path = id.slice(PREFIX.length);
      const file = this.emitFile({ type: "chunk", id: `${path}.ts`, name: basename(path) });
      return `export const fileUrl = () => import.meta.ROLLUP_FILE_URL_${file};`;
    },
    // Rollup's own code for CommonJS takes a `document`, such as jsdom's, for a browser.
    resolveFileUrl: ({ format, relativePath }) =>
      format === "cjs"
        ? `new URL(${JSON.stringify(relativePath)}, require("node:url").pathToFileURL(__filename)).href`
        : null,
  };
}
