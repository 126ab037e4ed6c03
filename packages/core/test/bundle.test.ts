import { build } from "esbuild";
import { expect, test } from "vitest";

async function bundle(names) {
  const { outputFiles } = await build({
    stdin: {
      contents: `export { ${names} } from "../dist/index.js"`,
      resolveDir: import.meta.dirname,
    },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return outputFiles[0].text;
}

test("state, derived, effect and batch alone are no larger than in 0.1", async () => {
  expect((await bundle("state, derived, effect, batch")).length).toBeLessThanOrEqual(12_769);
});

const operators =
  `bufferCount bufferTime concat debounce delay pairwise reduce rescue retry startWith
  takeWhile timeout toArray withLatestFrom`.split(/\s+/);

test.each(operators)("a bundle of %s has none of the others", async (name) => {
  const code = await bundle(name);
  expect(operators.filter((each) => code.includes(`"${each}"`))).toEqual([name]);
});
