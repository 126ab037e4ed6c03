import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { transform } from "esbuild";

/**
 * A Rollup plugin that reads TypeScript by dropping its types. `pnpm typecheck` checks them.
 * @param {{ sourcemap?: boolean }} [options]
 * @returns {import("rollup").Plugin}
 */
export const stripTypes = ({ sourcemap = true } = {}) => ({
  name: "strip-types",
  resolveId(id, importer) {
    if (!importer?.endsWith(".ts") || !id.startsWith(".")) return null;
    const source = resolve(dirname(importer), id.replace(/\.js$/, ".ts"));
    return existsSync(source) ? source : null;
  },
  async transform(source, id) {
    if (!id.endsWith(".ts")) return null;
    const { code, map } = await transform(source, {
      loader: "ts",
      sourcefile: id,
      sourcemap,
      charset: "utf8",
      target: "es2022",
      tsconfigRaw: {
        compilerOptions: { useDefineForClassFields: true, verbatimModuleSyntax: true },
      },
    });
    return { code, map: map || null };
  },
});
