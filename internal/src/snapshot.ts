import { isStore } from "./shapes.js";

/**
 * The method by which an object of ours saves its state for a rollback. `set(get())` is not enough:
 * `equals` may drop the write, and a schema would parse the value a second time.
 */
export const SNAPSHOT: unique symbol = /* @__PURE__ */ Symbol.for("millrace.snapshot");

/** Puts back the state of the moment when the snapshot was taken. */
export interface Restore {
  (): void;
  /** What a keyed collection held, so that a deep rollback can reach inside its values. */
  readonly entries?: ReadonlyMap<unknown, unknown>;
}

interface Restorable {
  [SNAPSHOT]?(): Restore;
  set?(value: unknown): void;
}

/** Takes a snapshot of an object of ours, or of any writable store. Otherwise gives undefined. */
export function takeSnapshot(target: object): Restore | undefined {
  const restorable: Restorable = target;
  if (typeof restorable[SNAPSHOT] === "function") return restorable[SNAPSHOT]();
  if (!isStore(target) || typeof restorable.set !== "function") return undefined;
  const value = target.get();
  return () => {
    if (!Object.is(target.get(), value)) restorable.set?.(value);
  };
}
