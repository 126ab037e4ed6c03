import { aWholeNumber, check, type Rule } from "@millrace/internal";
import { connectionOf } from "./runs/RunStorage.js";
import type { RunId } from "./WorkflowApi.js";

export function aText(maxLength: number): Rule {
  return {
    allowed: `a string of 1 to ${maxLength} characters`,
    test: (value) => typeof value === "string" && value !== "" && value.length <= maxLength,
  };
}

/** As for a queue's groups and ids. */
export const aKey: Rule = /* @__PURE__ */ aText(256);

/** With a version, it must fit in a queue's name. */
export const aWorkflowName: Rule = /* @__PURE__ */ aText(180);

export const aVersion: Rule = {
  allowed: "a number, or a string of 1 to 64 characters once it is encoded as in a URL",
  test: (value) =>
    Number.isFinite(value) ||
    (aKey.test(value) &&
      !/\p{Surrogate}/u.test(`${value}`) &&
      encodeURIComponent(`${value}`).length <= 64),
};

export const aDatabase: Rule = {
  allowed: "a sqliteAdapter or a postgresAdapter",
  test: (value) => ["sqlite", "postgres"].includes(connectionOf(value)?.dialect ?? ""),
};

export const aRunId: Rule = {
  allowed: "a string of 1 to 256 characters, or a whole number",
  test: (value) => aKey.test(value) || aWholeNumber(0).test(value),
};

export function checkRunId(caller: string, id: RunId): string {
  check(caller, "id", id, aRunId);
  return `${id}`;
}
