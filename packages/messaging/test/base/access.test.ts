import { expect, test } from "vitest";
import { isSameOrigin } from "../../src/base/access/isSameOrigin.js";
import { checkExposure, isLoopback } from "../../src/base/access/loopback.js";
import { checkToken, isToken } from "../../src/base/access/token.js";

test("loopback is known by name and address, and not by look-alikes", () => {
  const ours = [
    "localhost",
    "LOCALHOST",
    "127.0.0.1",
    "127.8.9.1",
    "::1",
    "[::1]",
    "::ffff:7f00:1",
  ];
  const others = ["", "0.0.0.0", "::", "192.0.2.1", "127.0.0.1.example", "localhost.example"];
  expect([...ours, ...others].filter(isLoopback)).toEqual(ours);
});

test("any other address needs a token", () => {
  expect(() => checkExposure("serve", "0.0.0.0", undefined)).toThrow(/"0.0.0.0".*needs a token/);
  expect(checkExposure("serve", "0.0.0.0", "secret")).toBeUndefined();
});

test("only the very token matches, and a bad one is not quoted", () => {
  const tries = ["sec\ud800", "sec\ufffd", "sec", "", undefined, ["sec\ud800"]];
  expect(tries.filter((given) => isToken(given, "sec\ud800"))).toEqual(["sec\ud800"]);
  expect(() => checkToken("serve", 123456)).toThrow(/^serve: token must be a string\D*$/);
  expect(() => checkToken("serve", "")).toThrow(/not empty/);
});

test.each([
  ["http://localhost:80", "localhost", true],
  ["https://jobs.example", "jobs.example:443", true],
  ["http://localhost:1", "localhost:2", false],
  ["http://jobs.example.net", "jobs.example", false],
  ["null", "localhost", false],
  [undefined, "localhost", false],
])("Origin %s with Host %s is the same origin: %s", (origin, host, expected) => {
  expect(isSameOrigin({ origin, host })).toBe(expected);
});
