import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { manualPages, snippetsOf, typeErrors } from "../../src/snippets.js";
import { repository } from "../../src/workspace.js";

const read = (path) => readFileSync(join(repository, path), "utf8");

test("every snippet type-checks, and a wrong one is reported with its line", () => {
  const wrong = 'Text.\n\n```ts\nimport { state } from "@millrace/core";\nstate(1).set("");\n```\n';
  const snippets = manualPages().flatMap((page) => snippetsOf(page));
  expect(snippets.length).toBeGreaterThan(20);
  expect(typeErrors([...snippets, ...snippetsOf("wrong.md", wrong)])).toEqual([
    "wrong.md:5: Argument of type 'string' is not assignable to parameter of type 'number'.",
  ]);
});

test("every link within the repository leads to a file, and to a heading if it names one", () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = manualPages().flatMap((page) => {
    const prose = read(page).replace(/```[\s\S]*?```|`[^`\n]*`/g, "");
    return [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        if (!existsSync(join(repository, target))) return true;
        return anchor !== "" && !anchorsOf(target).includes(anchor);
      })
      .map(([link]) => `${page}: ${link.slice(1)}`);
  });
  expect(broken).toEqual([]);
});

test("every example has a test of its name, which `npm test` runs", () => {
  const untested = readdirSync(join(repository, "examples/src")).filter(
    (name) => !existsSync(join(repository, `examples/test/${name.replace(/\.ts$/, "")}.test.ts`)),
  );
  expect(untested).toEqual([]);
});
