/** Opens a connection; the payload is the other side's callbag. */
export const START = 0;
/** Carries a value, and never anything else. */
export const DATA = 1;
/** Closes a connection; a payload is the error that closed it. */
export const END = 2;
/** Carries a signal: `DIRTY`, `RESOLVED`, or one of your own. */
export const STATE = 3;

// Registered symbols, so that the ESM and CJS copies of this package agree on them.

/** A change is on its way. Exactly one DATA, RESOLVED or END follows. */
export const DIRTY: unique symbol = /* @__PURE__ */ Symbol.for("millrace.dirty");
/** The change that DIRTY announced left the value as it was. */
export const RESOLVED: unique symbol = /* @__PURE__ */ Symbol.for("millrace.resolved");
