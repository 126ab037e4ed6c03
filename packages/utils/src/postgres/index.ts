export type { PostgresAdapter, PostgresConnection } from "../adapter/PostgresConnection.js";
export {
  type PostgresAdapterOptions,
  type PostgresPool,
  postgresAdapter,
} from "./postgresAdapter.js";
export { type PostgresBusOptions, postgresBus } from "./postgresBus.js";
