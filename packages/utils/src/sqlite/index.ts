export type {
  SqliteAdapter,
  SqliteConnection,
  SqliteDatabase,
} from "../adapter/SqliteConnection.js";
export { type SqliteAdapterOptions, sqliteAdapter } from "./sqliteAdapter.js";
