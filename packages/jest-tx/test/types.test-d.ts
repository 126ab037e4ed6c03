import { expect as jestExpect } from "@jest/globals";
import { beginTransaction, type Change, rollbackEach, transactional } from "@millrace/jest-tx";
import "@millrace/jest-tx/matchers";
import { DatabaseSync } from "@photostructure/sqlite";
import { Client, Pool } from "pg";
import { expect, expectTypeOf, test } from "vitest";

test("transactional gives the callback's value", () => {
  expectTypeOf(transactional(() => 1, {})).toEqualTypeOf<Promise<number>>();
  expectTypeOf(transactional(async () => "a", new Pool())).toEqualTypeOf<Promise<string>>();
  // @ts-expect-error A string cannot be rolled back.
  transactional(() => 1, "postgres://");
});

test("a transaction is synchronous where its db is", async () => {
  expectTypeOf(beginTransaction({ users: [] }).changes()).toEqualTypeOf<Change[]>();
  expectTypeOf(beginTransaction(new DatabaseSync(":memory:")).commit).returns.toBeVoid();
  expectTypeOf((await beginTransaction(new Pool())).commit()).toEqualTypeOf<Promise<void>>();
  expectTypeOf(beginTransaction(new Client()).rollback()).toEqualTypeOf<Promise<void>>();
  const controls = { async begin() {}, async commit() {}, async rollback() {} };
  expectTypeOf(beginTransaction(controls).commit()).toEqualTypeOf<Promise<void>>();
});

test("rollbackEach takes one db or more", () => {
  rollbackEach(new Pool(), () => new Map());
  // @ts-expect-error It needs one.
  rollbackEach();
});

test("both runners' expect has the matchers", () => {
  expectTypeOf(expect(() => {}).toRollBack({})).toEqualTypeOf<Promise<void>>();
  expectTypeOf(jestExpect(() => {}).not.toChange({}, [])).toEqualTypeOf<Promise<void>>();
  // @ts-expect-error There is no such op.
  expect(() => {}).toChange({}, [{ op: "ADD", path: [] }]);
});
