import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { tempFolder } from "@millrace/testing";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { removeIfDead } from "../src/file/atomicFiles.js";
import { fileAdapter } from "../src/file/index.js";
import { adapterSuite } from "./support/adapterSuite.js";
import { startNode } from "./support/runNode.js";
import { awkwardStrings } from "./support/values.js";

describe.each(["normal", "full"] as const)("with durability %s", (durability) => {
  adapterSuite(() => fileAdapter(tempFolder(onTestFinished).file("new/folder"), { durability }));
});

test("names are portable and stay in the folder", () => {
  const folder = tempFolder(onTestFinished);
  const adapter = fileAdapter(folder.file("data"));
  for (const id of awkwardStrings) adapter.save(id, 1);
  expect(readdirSync(folder.path)).toEqual(["data"]);
  const names = readdirSync(folder.file("data"));
  expect(names).toHaveLength(awkwardStrings.length);
  for (const name of names) expect(name).toMatch(/^id-[a-z0-9_%-]*\.entry$/);
});

test("a file in the first format always opens, and other files are left alone", () => {
  const folder = tempFolder(onTestFinished);
  writeFileSync(folder.file("id-%41%2fb.entry"), '{"millrace":1,"id":"A/b"}\n1j[1]\n');
  writeFileSync(folder.file("notes.txt"), "mine");
  const adapter = fileAdapter(folder.path);
  expect([adapter.keys(), adapter.load("A/b")]).toEqual([["A/b"], [1]]);
});

test("a file of a newer format is neither read, replaced, cleared nor swept", () => {
  const folder = tempFolder(onTestFinished);
  const text = '{"millrace":2,"id":"a","discardAt":1}\n';
  writeFileSync(folder.file("id-a.entry"), text);
  const adapter = fileAdapter(folder.path);
  for (const name of ["load", "save", "clear"] as const) {
    expect(() => adapter[name]("a", 1)).toThrow("format version 2");
  }
  adapter.save("b", 1, { ttl: 1000 });
  expect(readFileSync(folder.file("id-a.entry"), "utf8")).toBe(text);
});

test("a damaged file is named, and a save mends it", () => {
  const folder = tempFolder(onTestFinished);
  writeFileSync(folder.file("id-a.entry"), "");
  const adapter = fileAdapter(folder.path);
  expect(() => adapter.load("a")).toThrow(/id-a\.entry" is damaged/);
  adapter.save("a", 1);
  expect(adapter.load("a")).toBe(1);
  expect(() => fileAdapter(folder.file("id-a.entry"))).toThrow("as a folder");
});

test("expired files and abandoned scratch files do not pile up", () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const folder = tempFolder(onTestFinished);
  const abandoned = folder.file(`.millrace-${crypto.randomUUID()}.tmp`);
  writeFileSync(abandoned, "half");
  utimesSync(abandoned, 0, 0);
  const adapter = fileAdapter(folder.path);
  adapter.save("lasting", 1);
  for (let n = 0; n < 200; n++) {
    adapter.save(`id ${n}`, n, { ttl: 1 });
    vi.advanceTimersByTime(1);
  }
  expect(readdirSync(folder.path).length).toBeLessThan(10);
  expect(readdirSync(folder.path).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  expect(adapter.load("lasting")).toBe(1);
});

test("a save that lands while its old file is being swept is kept", () => {
  const path = tempFolder(onTestFinished).file("entry");
  writeFileSync(path, "dead");
  removeIfDead(path, (candidate) => {
    const isDead = readFileSync(candidate, "utf8") === "dead";
    if (isDead) writeFileSync(path, "fresh");
    return isDead;
  });
  expect(readFileSync(path, "utf8")).toBe("fresh");
});

test("a reader never sees half a value, while the writer runs or after it is killed", async () => {
  const folder = tempFolder(onTestFinished);
  const writer = startNode(`
    import { fileAdapter } from "@millrace/utils/file";
    const adapter = fileAdapter(${JSON.stringify(folder.path)});
    for (let n = 0; ; n++) {
      adapter.save("a", String(n % 10).repeat(300_000));
      if (n === 0) console.log("writing");
    }`);
  await writer.nextLine();
  const adapter = fileAdapter(folder.path);
  const isWhole = (text: string) => text === text.charAt(0).repeat(300_000);
  for (let n = 0; n < 200; n++) expect(isWhole(adapter.load("a"))).toBe(true);
  writer.child.kill("SIGKILL");
  await writer.exited;
  expect(isWhole(adapter.load("a"))).toBe(true);
});
