import { cpSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { jobQueue } from "@millrace/messaging";
import { freePort, tempFolder } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { expect, onTestFinished, test } from "vitest";
import { application, fromGuide, integration, startNode } from "./support/application.js";
import { createDatabase, query } from "./support/database.js";

const next = createRequire(import.meta.url).resolve("next/dist/bin/next");
const recipe = fromGuide("deploying", "lib/jobs.ts");

async function nextApplication() {
  const config = {
    output: "standalone",
    outputFileTracingRoot: integration,
    experimental: { cpus: 1, agentUpgrade: false },
  };
  const app = application(onTestFinished, {
    "next.config.js": `export default ${JSON.stringify(config)};`,
    "lib/jobs.js": recipe,
    "app/greet/route.js": `
      import { greetings } from "../../lib/jobs.js";
      export async function POST(request) {
        const seq = await greetings().add(await request.text());
        return Response.json(await greetings().result(seq));
      }`,
  });
  const [url, port] = [await createDatabase(), await freePort()];
  const env = { DATABASE_URL: url, PORT: port, HOSTNAME: "127.0.0.1", NEXT_TELEMETRY_DISABLED: 1 };
  return {
    ...app,
    url,
    start: (words: string[], cwd = app.path) => startNode(onTestFinished, cwd, words, env),
    async greet(body: string) {
      const response = await fetch(`http://127.0.0.1:${port}/greet`, { method: "POST", body });
      return response.ok ? response.json() : response.status;
    },
  };
}

test("after next build, a route adds a job, and does so in a standalone copy", async () => {
  const app = await nextApplication();
  const { code, output } = await app.start([next, "build"]).ended;
  expect(code, output).toBe(0);
  expect(output).not.toMatch(/warning/i);

  const inPlace = app.start([next, "start", "--hostname", "127.0.0.1"]);
  await inPlace.printed("Ready");
  expect(await app.greet("Ada"), inPlace.output()).toBe("Hello, Ada");
  inPlace.child.kill("SIGKILL");
  await inPlace.ended;

  const { path } = tempFolder(onTestFinished);
  cpSync(join(app.path, ".next/standalone"), path, { recursive: true, verbatimSymlinks: true });
  const copy = app.start([join(relative(integration, app.path), "server.js")], path);
  await copy.printed("Ready");
  expect(await app.greet("Grace"), copy.output()).toBe("Hello, Grace");
}, 300_000);

test("under next dev, the guide's recipe runs each new processor on one worker", async () => {
  const app = await nextApplication();
  await app.start([next, "dev", "--hostname", "127.0.0.1"]).printed("Ready");
  expect(await app.greet("Ada")).toBe("Hello, Ada");
  // A listening connection sends SELECT 1 as its heartbeat, and the server shows only the last statement.
  const listeners = () =>
    query(
      app.url,
      "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND query ~ '^LISTEN|^SELECT 1$'",
    );
  await expect.poll(listeners).toHaveLength(1);
  const before = await listeners();

  for (const word of ["Welcome", "Bonjour", "Ciao"]) {
    app.write("lib/jobs.js", recipe.replace("Hello", word));
    await expect.poll(() => app.greet("Ada"), { interval: 200 }).toBe(`${word}, Ada`);
  }

  // Each adapter that has a worker listens on a connection of its own.
  expect(await listeners()).toEqual(before);
  const persistence = postgresAdapter(app.url);
  const observer = jobQueue("greetings", undefined, { persistence });
  onTestFinished(async () => {
    await observer.close();
    await persistence.close();
  });
  expect(await observer.workers()).toHaveLength(1);
}, 300_000);
