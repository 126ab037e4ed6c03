import { realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const USAGE = "npm start -- [FOLDER] [--db FILE] [--sums FILE] [--dashboard]";
const GENERATED = new Set(["node_modules", "dist", ".turbo"]);

const repository = fileURLToPath(new URL("../../..", import.meta.url));

export interface Options {
  folder: string;
  db: string;
  /** Where to write the hashes, in the format of `sha256sum`. */
  sums: string | undefined;
  /** Whether to serve the dashboard, and stay until interrupted. */
  dashboard: boolean;
  /** Whether to leave out a path, which is relative to the folder. */
  ignore(path: string): boolean;
}

/** npm runs scripts in the repository's root, and puts where the user was in INIT_CWD. */
const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

/** The path with the links in its folder resolved, so that it can be compared with what a walk finds. */
function canonical(path: string): string {
  const folder = dirname(path);
  const exists = statSync(folder, { throwIfNoEntry: false });
  return join(exists ? realpathSync(folder) : canonical(folder), basename(path));
}

export function readOptions(): Options {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      db: { type: "string" },
      sums: { type: "string" },
      dashboard: { type: "boolean" },
      help: { type: "boolean" },
    },
  });
  if (values.help) {
    console.log(`Usage: ${USAGE}`);
    process.exit(0);
  }
  const [given, ...extra] = positionals;
  if (extra.length > 0) throw new Error(`Give one folder at most. Usage: ${USAGE}`);

  const path = given === undefined ? join(repository, "packages") : fromUser(given);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) throw new Error(`${stats ? "Not a" : "No such"} folder: ${path}`);
  const folder = realpathSync(path);

  const db = canonical(
    values.db ? fromUser(values.db) : join(repository, ".millrace/catalogue.db"),
  );
  const sums = values.sums && canonical(fromUser(values.sums));
  const ownFiles = new Set([db, `${db}-wal`, `${db}-shm`, sums]);
  const ignore = (path: string): boolean =>
    ownFiles.has(join(folder, path)) || (given === undefined && GENERATED.has(basename(path)));
  return { folder, db, sums, dashboard: values.dashboard ?? false, ignore };
}
