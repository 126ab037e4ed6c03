import { join } from "node:path";
import { fileURLToPath } from "node:url";
import terser from "@rollup/plugin-terser";
import { codeBuild, entriesOf, typesBuild } from "../../rollup.config.js";

// Writes each flag as its number, and changes nothing else. V8 budgets inlining by the size of a
// function's bytecode, and reading a named constant takes several times the bytecode of a literal.
export const inlineConstants = terser({
  compress: { defaults: false, toplevel: true, reduce_vars: true, evaluate: true, unused: true },
  mangle: false,
  format: { beautify: true, indent_level: 2, comments: "all", preserve_annotations: true },
});

const folder = fileURLToPath(new URL(".", import.meta.url));
const { index: _, ...subpaths } = entriesOf(folder);
const bindings = Object.values(subpaths).map((file) => join(file));

/**
 * Constants can be inlined only within a chunk, so core stays in one. Its subpaths stay out of it,
 * because each imports a framework that the application may not have.
 * @param {string} id
 */
export const isInMainChunk = (id) => id.startsWith(folder) && !bindings.includes(id);

/** @param {string} id */
const manualChunks = (id) => (isInMainChunk(id) ? "index" : undefined);

/** @type {import("rollup").RollupOptionsFunction} */
export default async ({ configTypes }) => {
  const input = entriesOf(".");
  const build = configTypes
    ? await typesBuild(input, "tsconfig.json")
    : codeBuild(input, inlineConstants);
  return { ...build, output: build.output.map((output) => ({ ...output, manualChunks })) };
};
