export * from "./check.js";
export * from "./rules.js";
export * from "./shapes.js";
export * from "./show.js";
export * from "./snapshot.js";
export * from "./timers.js";
export * from "./toError.js";
