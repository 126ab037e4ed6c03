// Builds the package in the current folder: its code, or with `--configTypes` its declarations.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { filePlugin } from "./scripts/filePlugin.js";
import { pagePlugin } from "./scripts/pagePlugin.js";
import { sourceTextPlugin } from "./scripts/sourceTextPlugin.js";
import { stripTypes } from "./scripts/stripTypes.js";

/** @param {string} folder */
export const readManifest = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));

/**
 * The source file of each entry of a package, by the entry's name. Each subpath in `exports` is an
 * entry: "." is src/index.ts, and "./sqlite" is sqlite/index.ts, in src or in a folder of src.
 * @param {string} folder
 */
export function entriesOf(folder) {
  const { exports, bin } = readManifest(folder);
  const subpaths = Object.keys(exports).filter((subpath) => subpath !== "./package.json");
  const parents = [".", ...readdirSync(`${folder}/src`)];
  return Object.fromEntries(
    [...subpaths, ...(bin ? ["./cli"] : [])].map((subpath) => {
      const source = parents
        .map((parent) => `${folder}/src/${parent}/${subpath}/index.ts`)
        .find((file) => existsSync(file));
      if (!source) throw new Error(`${folder}/src has no ${subpath}/index.ts`);
      return [subpath.slice(2) || "index", source];
    }),
  );
}

/** The entries of all packages, with names such as "core" and "utils/sqlite". Run from the root. */
export const everyEntry = () =>
  Object.fromEntries(
    readdirSync("packages").flatMap((name) =>
      Object.entries(entriesOf(`packages/${name}`)).map(([entry, source]) => [
        entry === "index" ? name : `${name}/${entry}`,
        source,
      ]),
    ),
  );

// Whatever users do not install themselves (a devDependency) is bundled.
const { dependencies, peerDependencies } = readManifest(".");
const installed = Object.keys({ ...dependencies, ...peerDependencies });

/** @param {string} id */
const external = (id) =>
  id.startsWith("node:") || installed.some((name) => id === name || id.startsWith(`${name}/`));

/**
 * @param {"es" | "cjs"} format
 * @param {string} extension
 * @returns {import("rollup").OutputOptions}
 */
const output = (format, extension) => ({
  dir: "dist",
  format,
  entryFileNames: `[name].${extension}`,
  chunkFileNames: `shared/[name].${extension}`,
  // Jest refuses `import()` in CommonJS.
  dynamicImportInCjs: false,
  sourcemap: !extension.startsWith("d."),
});

/**
 * Finds packages of this repository by name, whether or not they are linked in node_modules.
 * @param {Record<string, string>} sources
 * @returns {import("rollup").Plugin}
 */
const fromSource = (sources) => ({
  name: "from-source",
  resolveId: (id) => sources[id] && fileURLToPath(new URL(sources[id], import.meta.url)),
});

/** @param {Record<string, string>} entries As `everyEntry` gives them. */
export const packagesFromSource = (entries) =>
  fromSource(
    Object.fromEntries(Object.entries(entries).map(([name, file]) => [`@millrace/${name}`, file])),
  );

/**
 * @param {Record<string, string>} input
 * @param {import("rollup").Plugin[]} plugins
 */
export const codeBuild = (input, ...plugins) => ({
  input,
  external,
  output: [output("es", "js"), output("cjs", "cjs")],
  plugins: [
    ...plugins,
    fromSource({ "@millrace/internal": "internal/src/index.ts" }),
    filePlugin(),
    pagePlugin(),
    sourceTextPlugin(),
    stripTypes(),
    nodeResolve(),
  ],
});

/**
 * @param {Record<string, string>} input
 * @param {string} tsconfig
 */
export async function typesBuild(input, tsconfig) {
  // Loading TypeScript takes as long as building a package's code.
  const { dts } = await import("rollup-plugin-dts");
  return {
    input,
    external,
    output: [output("es", "d.ts"), output("es", "d.cts")],
    plugins: [dts({ respectExternal: true, tsconfig })],
  };
}

/**
 * @param {import("rollup").Plugin[]} plugins What the package adds to the build of its code.
 * @returns {import("rollup").RollupOptionsFunction}
 */
export const packageBuild =
  (...plugins) =>
  ({ configTypes }) =>
    configTypes
      ? typesBuild(entriesOf("."), "tsconfig.json")
      : codeBuild(entriesOf("."), ...plugins);

export default packageBuild();
