import { expect, test } from "vitest";
import { escapeText, unescapeText } from "../src/index.js";

test.each([
  ["plain \\ é 😀", "plain \\ é 😀"],
  ["a\0b", "a\ufffd0000b"],
  ["\udc00\ud800", "\ufffddc00\ufffdd800"],
  ["\ufffd0000", "\ufffdfffd0000"],
])("%j is stored as %j", (text, stored) => {
  expect(escapeText(text)).toBe(stored);
  expect(unescapeText(stored)).toBe(text);
});
