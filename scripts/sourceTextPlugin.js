// A plugin for Rollup and Vite. It makes the module `NAME.bundled.js`, whose `source` is NAME.ts and
// all that it imports, as the text of one CommonJS module. A thread that is started from text needs
// no file to be found at run time, so it survives an application's own bundler.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const PREFIX = "\0source-text:";
const SUFFIX = ".bundled.js";
const root = fileURLToPath(new URL("..", import.meta.url));

/** @param {string} entry */
async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    absWorkingDir: root,
    alias: { "@millrace/internal": "./internal/src/index.ts" },
    // pg loads these only on request, or outside Node.
    external: ["pg-native", "pg-cloudflare"],
    // pg makes a Response to tell whether it is in Node, which on Node 20 loads all of fetch.
    define: { Response: "undefined" },
    bundle: true,
    platform: "node",
    target: "node20",
    minifyWhitespace: true,
    minifySyntax: true,
    metafile: true,
    write: false,
  });
  return `${outputFiles[0]?.text}\n${licenceNotices(Object.keys(metafile.inputs))}`;
}

/** @param {string[]} files */
function licenceNotices(files) {
  const folders = files.flatMap((file) => /^.*node_modules\/[^/]+/.exec(file) ?? []);
  const notices = [...new Set(folders)].map((folder) => {
    const path = join(root, folder);
    const { name, version, license } = JSON.parse(readFileSync(join(path, "package.json"), "utf8"));
    const file = readdirSync(path).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version}\n${file ? readFileSync(join(path, file), "utf8") : license}\n`;
  });
  return notices.join("\n").replace(/^(?=.)/gm, "// ");
}

/** @returns {import("rollup").Plugin} */
export function sourceTextPlugin() {
  return {
    name: "source-text",
    resolveId: {
      order: "pre",
      handler: (id, importer) =>
        importer && id.startsWith(".") && id.endsWith(SUFFIX)
          ? PREFIX + resolve(dirname(importer), id)
          : null,
    },
    async load(id) {
      if (!id.startsWith(PREFIX)) return null;
      const source = await bundle(`${id.slice(PREFIX.length, -SUFFIX.length)}.ts`);
      return `export const source = ${JSON.stringify(source)};`;
    },
  };
}
