import { isThenable } from "@millrace/internal";
import type { Done, Driver } from "../transaction/Driver.js";
import { runAll } from "../transaction/steps.js";

/**
 * Your own way to roll something back. Each function may return a promise. A nested transaction
 * calls `begin` again before the outer one ends, so use savepoints or a stack if you nest.
 */
export interface TransactionControls {
  begin(): unknown;
  commit(): unknown;
  /** Also called after a `commit` that fails. */
  rollback(): unknown;
}

export function controlsDriver(controls: TransactionControls): Driver {
  const rollback = (errors: unknown[] = []): Done => runAll([() => controls.rollback()], errors);
  const commit = (): Done => {
    try {
      return runAll([() => controls.commit()])?.catch((error: unknown) => rollback([error]));
    } catch (error) {
      return rollback([error]);
    }
  };
  return {
    begin() {
      const begun = controls.begin();
      const started = isThenable(begun) ? Promise.resolve(begun).then(() => {}) : undefined;
      return { started, commit, rollback };
    },
  };
}
