/// <reference types="expect" />
import { findRunner } from "../runner/findRunner.js";
import { matchers, type TransactionMatchers } from "./matchers.js";

export type { TransactionMatchers };

// The `expect` of @jest/globals.
declare module "expect" {
  interface Matchers<R, T> extends TransactionMatchers {}
}

// The `expect` of @types/jest, and Vitest's.
declare global {
  namespace jest {
    interface Matchers<R, T> extends TransactionMatchers {}
  }
}

findRunner("@millrace/jest-tx/matchers").expect.extend(matchers);
