import { type Rule, withMethods } from "@millrace/internal";

export const anAdapter: Rule = /* @__PURE__ */ withMethods(
  "an adapter (an object with save, load and clear)",
  "save",
  "load",
  "clear",
);
