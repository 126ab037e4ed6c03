import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** The bytes of these imports alone, bundled, minified and gzipped. */
export async function bundleSize(packageName: string, imports: string): Promise<number> {
  const { outputFiles } = await build({
    stdin: {
      contents: `export { ${imports} } from "${packageName}"`,
      resolveDir: import.meta.dirname,
    },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return gzipSync(outputFiles[0]?.contents ?? "", { level: 9 }).length;
}
