// Builds the package in the current folder. Each subpath in its `exports` is an entry:
// "." is src/index.ts, and "./sqlite" is src/sqlite/index.ts.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import typescript from "@rollup/plugin-typescript";
import { dts } from "rollup-plugin-dts";
import { pagePlugin } from "./scripts/pagePlugin.js";

const repository = fileURLToPath(new URL(".", import.meta.url));
const manifest = JSON.parse(readFileSync("package.json", "utf8"));

/**
 * The source file of each entry, by the entry's name.
 * @param {{ exports: object, bin?: object }} manifest
 */
export function entriesOf({ exports, bin }) {
  const input = Object.fromEntries(
    Object.keys(exports)
      .filter((subpath) => subpath !== "./package.json")
      .map((subpath) => [subpath.slice(2) || "index", `src/${subpath}/index.ts`]),
  );
  if (bin) input.cli = "src/cli/index.ts";
  return input;
}

// Whatever users do not install themselves (a devDependency) is bundled.
const installed = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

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
 * The build of the code, and that of its types.
 * @param {Record<string, string>} input
 * @param {string} tsconfig
 */
export const builds = (input, tsconfig) =>
  /** @type {const} */ ([
    {
      input,
      external,
      output: [output("es", "js"), output("cjs", "cjs")],
      plugins: [
        pagePlugin(),
        // `pnpm typecheck` checks types; `npm start` should not wait for that, and an install
        // from git lacks the drivers' types.
        typescript({
          tsconfig,
          noCheck: true,
          filterRoot: repository,
          rootDir: repository,
          noEmitOnError: true,
        }),
        nodeResolve(),
      ],
    },
    {
      input,
      external,
      output: [output("es", "d.ts"), output("es", "d.cts")],
      plugins: [dts({ respectExternal: true, tsconfig })],
    },
  ]);

export default builds(entriesOf(manifest), "tsconfig.json");
