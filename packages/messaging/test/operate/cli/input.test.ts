import { writeFileSync } from "node:fs";
import { tempFolder } from "@millrace/testing";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { readInput } from "../../../src/operate/cli/input/readInput.js";
import { parseArguments } from "../../../src/operate/cli/parseArguments.js";
import { InputError } from "../../../src/operate/shared/json/InputError.js";
import { toJson } from "../../../src/operate/shared/json/jsonForm.js";
import { parseRecords, parseValue } from "../../../src/operate/shared/json/parseRecords.js";

async function read(content, name = "jobs.txt", options = {}) {
  const path = tempFolder(onTestFinished).file(name);
  writeFileSync(path, content);
  return (await readInput(path, new Map(Object.entries(options)))).values;
}

const JOBS = [{ to: "zoë", note: "5 € 🙂\u2028" }, [1, 2.5], "text", null];
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (char) => char.codePointAt(0)).buffer);

describe.each([
  ["JSON Lines", JOBS.map((job) => `${JSON.stringify(job)}\n`).join("")],
  ["a JSON array", `${JSON.stringify(JOBS, null, 2)}\n`],
  ["jq's output", JOBS.map((job) => `${JSON.stringify(job, null, 2)}\n`).join("")],
])("%s gives the same jobs", (_format, clean) => {
  test.each([
    ["clean", clean],
    ["with a BOM", `\ufeff${clean}`],
    ["with two BOMs", `\ufeff\ufeff${clean}`],
    ["with CRLF", clean.replaceAll("\n", "\r\n")],
    ["with CR", clean.replaceAll("\n", "\r")],
    ["with blank lines", `\n${clean.replaceAll("\n", " \n\t\n")}`],
    ["with no last line break", clean.trimEnd()],
    ["with DOS's end of file", `${clean}\x1a`],
    ["in UTF-16LE", utf16(`\ufeff${clean}`)],
    ["in UTF-16BE", utf16(`\ufeff${clean}`).swap16()],
    ["in UTF-16LE with no BOM", utf16(clean)],
    ["in UTF-16BE with no BOM", utf16(clean).swap16()],
    ["in UTF-32LE", utf32(`\ufeff${clean}`)],
    ["in UTF-32BE", utf32(clean).swap32()],
  ])("%s", async (_how, content) => {
    expect(await read(content)).toEqual(JOBS);
  });
});

test.each([
  ['1\n\n{"a":}\n2', 'line 3, column 6: expected a JSON value, but found "}"'],
  ['{"a":1}\r\n{"a":2\r\n{"a":3}', 'line 2, column 7: expected "," or "}", but found nothing more'],
  ['{"a":\n{"a":3}\n{"a":4}\n', "line 1, column 6: expected a JSON value, but found nothing more"],
  ['{"a":1}\n{"a":"cut\n\n', "line 2, column 10: expected the string's closing quote"],
  ['[\n {"a":1},\n {"a":2}\n {"a":3}\n]', 'line 4, column 2: expected "," or "]"'],
  ['{"a":1},\n{"a":2}', 'line 1, column 8: expected the end of the line, but found ","'],
  ["[1,\n2,\n]", 'line 3, column 1: expected a JSON value, but found "]" (JSON has no comma after'],
  ["// jobs\n1", "(JSON has no comments)"],
  ['1\n{"n":NaN}', "(JSON has no NaN"],
  ['"C:\\users"', "line 1, column 4: a backslash in a string must be doubled"],
  ['1\n{"id":9007199254740993}', "line 2, column 7: the number 9007199254740993 would become"],
  ["1e999", "would become Infinity"],
  ['{"a":1,"\\u0061":2}', 'line 1, column 8: the key "a" is there twice'],
  ["[".repeat(100_000), "nested more than 1000 levels deep"],
  [Buffer.from('1\n2\n"caf\xe9"\n', "latin1"), "line 3: this is not UTF-8 text"],
  [utf16("\ufeff1\n22").subarray(0, -1), "line 2: this is not UTF-16LE text"],
])("bad input %# is refused at its line", async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test("a code page is read when it is named", async () => {
  const bytes = Buffer.from('"caf\xe9 \x80"', "latin1");
  expect(await read(bytes, "a.json", { encoding: "windows-1252" })).toEqual(["café €"]);
  await expect(read(bytes, "a.json", { encoding: "klingon" })).rejects.toThrow(
    "--encoding must be",
  );
});

test("a lone array in a JSON Lines file is not guessed at", async () => {
  await expect(read("[1,2]\n", "a.jsonl")).rejects.toThrow("give --format json");
  expect(await read("[1,2]\n", "a.jsonl", { format: "json" })).toEqual([1, 2]);
  expect(await read("[1,2]\n", "a.jsonl", { format: "jsonl" })).toEqual([[1, 2]]);
  expect(await read("[1]\n\ufeff[2]\n", "a.jsonl")).toEqual([[1], [2]]);
});

test("a long string, a long file and a key named __proto__ are read", () => {
  expect(parseValue(JSON.stringify("é\n".repeat(2e6)))).toHaveLength(4e6);
  expect(parseRecords('{"a":1}\n'.repeat(200_000), undefined).values).toHaveLength(200_000);
  expect(Object.keys(parseValue('{"__proto__":1}'))).toEqual(["__proto__"]);
});

test("the scanner takes what JSON.parse takes, and places every other fault", () => {
  const edit = fc.tuple(
    fc.json({ maxDepth: 3 }),
    fc.nat(),
    fc.nat(2),
    fc.constantFrom("", ...'{}[]",:\\0-.e\n'),
  );
  const property = fc.property(edit, ([json, at, cut, insert]) => {
    const text = json.slice(0, at % json.length) + insert + json.slice((at % json.length) + cut);
    const outcome = (parse) => {
      try {
        return { value: parse(text) };
      } catch (error) {
        return { error };
      }
    };
    const [ours, theirs] = [outcome(parseValue), outcome(JSON.parse)];
    if (theirs.error) expect(ours.error).toBeInstanceOf(InputError);
    else if (!/would become|twice/.test(ours.error?.message)) expect(ours).toEqual(theirs);
  });
  fc.assert(property, { seed: 8, numRuns: 3000 });
});

test("--json has a form for every stored value", () => {
  const value = {
    big: 2n ** 64n,
    map: new Map([[1, new Set([Number.NaN])]]),
    at: new Date(0),
    none: undefined,
  };
  Object.assign(value, { bytes: Uint8Array.of(7), pattern: /a/g, self: value });
  expect(JSON.parse(toJson(value))).toEqual({
    big: "18446744073709551616",
    map: [[1, ["NaN"]]],
    at: "1970-01-01T00:00:00.000Z",
    none: null,
    bytes: [7],
    pattern: "/a/g",
    self: "[Circular]",
  });
});

test.each([
  ["constructor a.db", 'unknown command "constructor"'],
  ["stats", "<database> is missing"],
  ["stats a.db q extra", "too many arguments"],
  ["stats a.db --all", "unknown option --all"],
  ["stats a.db --json=no", "--json takes no value"],
  ["jobs a.db q --limit --json", "--limit needs a value"],
  ["add a.db q -f a --file b", "--file is given twice"],
])("the command line %s is refused", (line, message) => {
  expect(() => parseArguments(line.split(" "))).toThrow(message);
});
