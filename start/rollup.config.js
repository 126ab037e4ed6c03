import { codeBuild, everyEntry, packagesFromSource } from "../rollup.config.js";

const programs = ["catalogue/main", "newsletter/main", "newsletter/web", "newsletter/worker"];
const input = Object.fromEntries(programs.map((name) => [name, `examples/src/${name}.ts`]));

export default {
  ...codeBuild(input, packagesFromSource(everyEntry())),
  output: { dir: "start/dist", format: "es", chunkFileNames: "shared/[name].js" },
};
