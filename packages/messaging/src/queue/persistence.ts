import type { CheckpointAdapter } from "@millrace/utils";

interface AdapterOn<Dialect> extends CheckpointAdapter {
  readonly connection?: { readonly dialect: Dialect };
}

/** The options of a queue whose methods return promises. */
export interface OnPostgres {
  persistence: Required<AdapterOn<"postgres">>;
}

/** The options of a queue whose methods answer at once. */
export interface NotOnPostgres {
  persistence?: AdapterOn<"sqlite">;
}

/** Has the same shape as `NotOnPostgres`, or TypeScript would prefer it for a plain adapter. */
export interface OnAnything {
  persistence?: AdapterOn<string>;
}
