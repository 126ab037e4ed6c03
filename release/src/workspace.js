import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

/** @param {string} folder */
export const readManifest = (folder) =>
  JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** The published packages of a checkout, each with the specifiers that users can import. */
export function publishedPackages(checkout = repository) {
  return readdirSync(join(checkout, "packages")).map((shortName) => {
    const folder = join(checkout, "packages", shortName);
    const manifest = readManifest(folder);
    const subpaths = Object.keys(manifest.exports).filter((path) => path !== "./package.json");
    const specifiers = subpaths.map((subpath) => `${manifest.name}${subpath.slice(1)}`);
    return { shortName, folder, manifest, subpaths, specifiers };
  });
}
