// npm cannot install one folder of a git repository, so this builds every package into the root
// package, where `@millrace/utils/sqlite` is `millrace/utils/sqlite`.
import { readdirSync, readFileSync } from "node:fs";
import { inlineConstants, isInMainChunk } from "./packages/core/rollup.config.js";
import {
  codeBuild,
  everyEntry,
  packagesFromSource,
  readManifest,
  typesBuild,
} from "./rollup.config.js";

const packages = readdirSync("packages").map((name) => ({
  name,
  manifest: readManifest(`packages/${name}`),
}));

const input = everyEntry();

/** @type {import("rollup").Plugin} */
const commands = {
  name: "commands",
  buildStart() {
    for (const { name, manifest } of packages) {
      for (const [command, file] of Object.entries(manifest.bin ?? {})) {
        const launcher = readFileSync(`packages/${name}/${file}`, "utf8");
        const source = launcher.replaceAll('"../dist/', `"./${name}/`);
        this.emitFile({ type: "asset", fileName: `${command}.mjs`, source });
      }
    }
  },
};

/** @param {string} id */
const manualChunks = (id) => (isInMainChunk(id) ? "core" : undefined);
const frameworks = Object.keys(readManifest("packages/core").peerDependencies);

const { renderChunk } = /** @type {{ renderChunk: import("rollup").RenderChunkHook }} */ (
  inlineConstants
);
/** @type {import("rollup").Plugin} */
const inlineInCore = {
  name: "inline-in-core",
  renderChunk(text, chunk, ...rest) {
    return chunk.moduleIds.some(manualChunks) ? renderChunk.call(this, text, chunk, ...rest) : null;
  },
};

const code = codeBuild(input, packagesFromSource(input), inlineInCore, commands);
/** @param {string} id */
const external = (id) => frameworks.includes(id) || code.external(id);

export default [
  { ...code, external, output: code.output.map((output) => ({ ...output, manualChunks })) },
  { ...(await typesBuild(input, "tsconfig.git.json")), external },
];
