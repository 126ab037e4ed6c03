import { ADD_FUNCTIONS } from "./sql/add.js";
import { CLAIM_FUNCTIONS } from "./sql/claim.js";
import { EDIT_FUNCTIONS } from "./sql/edit.js";
import { LANE_FUNCTIONS } from "./sql/lanes.js";
import { QUEUE_FUNCTIONS } from "./sql/queues.js";
import { SETTLE_FUNCTIONS } from "./sql/settle.js";
import { TABLES } from "./sql/tables.js";

export const COMPONENT = "queues";

/**
 * The stored format, functions included: a database keeps the ones it was given. To change one,
 * append a script that replaces it.
 */
export function migrations(schema: string): string[] {
  return [
    [
      `SET LOCAL search_path = ${schema}, pg_temp;`,
      TABLES,
      QUEUE_FUNCTIONS,
      ADD_FUNCTIONS,
      LANE_FUNCTIONS,
      CLAIM_FUNCTIONS,
      SETTLE_FUNCTIONS,
      EDIT_FUNCTIONS,
    ].join("\n"),
  ];
}
