import type { CheckpointAdapter } from "@millrace/utils";

/** The options of a queue whose methods return promises. */
export interface OnPostgres {
  persistence: CheckpointAdapter & { readonly connection: { readonly dialect: "postgres" } };
}

/** The options of a queue whose methods answer at once. */
export interface NotOnPostgres {
  persistence?: CheckpointAdapter & { readonly connection?: { readonly dialect: "sqlite" } };
}
