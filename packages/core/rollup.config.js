import terser from "@rollup/plugin-terser";
import { packageBuild } from "../../rollup.config.js";

// Writes each flag as its number, and changes nothing else. V8 budgets inlining by the size of a
// function's bytecode, and reading a named constant takes several times the bytecode of a literal.
export const inlineConstants = terser({
  compress: { defaults: false, toplevel: true, reduce_vars: true, evaluate: true, unused: true },
  mangle: false,
  format: { beautify: true, indent_level: 2, comments: "all", preserve_annotations: true },
});

export default packageBuild(inlineConstants);
