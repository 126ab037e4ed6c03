import { ADD_FUNCTIONS } from "./sql/add.js";
import { CLAIM_FUNCTIONS } from "./sql/claim.js";
import { COUNT_FUNCTIONS } from "./sql/counts.js";
import { EDIT_FUNCTIONS } from "./sql/edit.js";
import { FORMAT_1 } from "./sql/format1.js";
import { FORMAT_2_TABLES } from "./sql/format2.js";
import { LANE_FUNCTIONS } from "./sql/groupTurns.js";
import { LEASE_FUNCTIONS } from "./sql/leases.js";
import { READ_FUNCTIONS } from "./sql/read.js";
import { SCHEDULE_FUNCTIONS } from "./sql/schedules.js";

/**
 * The stored format, functions included: a database keeps the ones it was given. To change one that
 * has been released, append a script that replaces it.
 */
export function postgresQueues(schema: string): { name: string; scripts: string[] } {
  const script = (...parts: string[]): string =>
    [`SET LOCAL search_path = ${schema}, pg_temp;`, ...parts].join("\n");
  const format2 = script(
    FORMAT_2_TABLES,
    COUNT_FUNCTIONS,
    ADD_FUNCTIONS,
    LANE_FUNCTIONS,
    CLAIM_FUNCTIONS,
    LEASE_FUNCTIONS,
    EDIT_FUNCTIONS,
    SCHEDULE_FUNCTIONS,
    READ_FUNCTIONS,
  );
  return { name: "queues", scripts: [script(FORMAT_1), format2] };
}
