export * from "./check.js";
export * from "./errors.js";
export * from "./escapeText.js";
export * from "./parseWith.js";
export * from "./rules.js";
export * from "./shapes.js";
export * from "./snapshot.js";
export * from "./timers.js";
