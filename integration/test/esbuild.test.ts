import { isBuiltin } from "node:module";
import { jobQueue } from "@millrace/messaging";
import { tempFolder } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { type BuildOptions, build } from "esbuild";
import { describe, test } from "vitest";
import { application, startNode } from "./support/application.js";
import { createDatabase } from "./support/database.js";

const LEASE_MS = 2000;

const worker = (database: "postgres" | "sqlite") => `
  import { jobQueue } from "@millrace/messaging";
  import { ${database}Adapter } from "@millrace/utils/${database}";

  function block(_signal, ms) {
    console.log("started");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    return "done";
  }
  const persistence = ${database}Adapter(process.argv[2]);
  const jobs = jobQueue("jobs", block, { persistence, leaseMs: ${LEASE_MS} });
  jobs.ready.then(() => console.log("ready"));`;

const js =
  'import { createRequire } from "module"; const require = createRequire(import.meta.url);';
const formats: Record<string, BuildOptions> = {
  "ESM with a createRequire banner": { format: "esm", banner: { js } },
  CJS: { format: "cjs" },
  "minified CJS that keeps names": { format: "cjs", minify: true, keepNames: true },
};

async function bundle(whenDone, database, options: BuildOptions, folder?: "beside") {
  const app = application(whenDone, { "worker.js": worker(database) });
  const cwd = folder === "beside" ? app.path : tempFolder(whenDone).path;
  const outfile = `${cwd}/bundle.${options.format === "esm" ? "mjs" : "cjs"}`;
  const entryPoints = [`${app.path}/worker.js`];
  // The repository's tsconfig.json is no part of the application.
  const common = { bundle: true, platform: "node", tsconfigRaw: {}, logLevel: "silent" } as const;
  const { warnings } = await build({ ...common, entryPoints, outfile, ...options });
  return { cwd, warnings, start: (location) => startNode(whenDone, cwd, [outfile, location]) };
}

/** Two workers compete, so that one would take the job over if the other's lease ran out. */
async function expectBlockingJobRunsOnce({ expect, onTestFinished }, start, persistence) {
  const jobs = jobQueue("jobs", undefined, { persistence });
  onTestFinished(async () => {
    await jobs.close();
    await persistence.close();
  });
  const workers = [start(), start()];
  for (const each of workers) await each.printed("ready");

  const seq = await jobs.add(2.5 * LEASE_MS);
  expect(await jobs.result(seq)).toBe("done");
  expect(await jobs.getJob(seq)).toMatchObject({ attempts: 1 });
  expect(workers.map((each) => each.output()).sort()).toEqual(["ready\n", "ready\nstarted\n"]);
}

describe.each(Object.keys(formats))("a worker bundled as %s", (name) => {
  test.concurrent("runs a blocking job once on PostgreSQL, away from node_modules", async (context) => {
    const url = await createDatabase();
    const { warnings, start } = await bundle(context.onTestFinished, "postgres", formats[name]);
    context.expect(warnings).toEqual([]);
    await expectBlockingJobRunsOnce(context, () => start(url), postgresAdapter(url));
  });

  test.concurrent("runs a blocking job once on SQLite, beside its driver", async (context) => {
    const options = { ...formats[name], external: ["@photostructure/sqlite"] };
    const { cwd, warnings, start } = await bundle(
      context.onTestFinished,
      "sqlite",
      options,
      "beside",
    );
    context.expect(warnings).toEqual([]);
    const file = `${cwd}/jobs.db`;
    await expectBlockingJobRunsOnce(context, () => start(file), sqliteAdapter(file));
  });
});

test("away from node_modules, SQLite is Node's own, or the error says what to do", async (context) => {
  const { start } = await bundle(context.onTestFinished, "sqlite", formats.CJS);
  const program = start("jobs.db");
  if (isBuiltin("node:sqlite")) return program.printed("ready");
  const { code, output } = await program.ended;
  context.expect(code).toBe(1);
  context.expect(output).toMatch(/^\w*Error: .*@photostructure\/sqlite.*external/m);
});
