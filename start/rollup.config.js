import { codeBuild, everyEntry, packagesFromSource } from "../rollup.config.js";

const input = { "catalogue/main": "examples/src/catalogue/main.ts" };

export default {
  ...codeBuild(input, packagesFromSource(everyEntry())),
  output: { dir: "start/dist", format: "es" },
};
