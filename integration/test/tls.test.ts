// Each row of the deploying guide's table, against a server that takes nothing but TLS.
import { execFileSync } from "node:child_process";
import { chownSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startPostgres } from "@millrace/testing";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { application, integration, startNode } from "./support/application.js";
import { query } from "./support/database.js";

const guide = readFileSync(join(integration, "../docs/guides/deploying.md"), "utf8");
const [publicly, privately, unknown] = guide.match(/(?<=\| `)\?sslmode=[^`]+/g);

const server = await startPostgres({ settings: { fsync: "off" } });
afterAll(server.close);
const [{ data_directory: data }] = await query(server.url, "SHOW data_directory");
const certificate = join(data, "server.crt");

const request =
  "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=db " +
  "-addext subjectAltName=DNS:localhost -keyout server.key -out server.crt";
execFileSync("openssl", request.split(" "), { cwd: data, stdio: "pipe" });
const { uid, gid } = statSync(data);
for (const name of ["server.key", "server.crt"]) chownSync(join(data, name), uid, gid);
await query(server.url, "CREATE TABLE beats (); CHECKPOINT");
await query(server.url, "ALTER SYSTEM SET ssl = on");
writeFileSync(join(data, "pg_hba.conf"), "hostssl all all 127.0.0.1/32 md5\n");
await server.stop();
await server.start();

// An adapter connects in three ways: through its pool, to listen, and from its helper thread.
const program = `
  import { setTimeout as sleep } from "node:timers/promises";
  import { shutdown } from "@millrace/utils";
  import { postgresAdapter } from "@millrace/utils/postgres";

  const adapter = postgresAdapter(process.argv[2]);
  const { connection } = adapter;
  const onError = (error) => { throw error; };
  await connection.query("DELETE FROM beats");
  await new Promise((onListening) => connection.listen("news", { onListening, onMessage() {}, onError }));
  const sql = "INSERT INTO beats DEFAULT VALUES";
  connection.repeat({ sql, params: [], everyMs: 60_000, maxBlockMs: 600_000, onError });
  while (!(await connection.query("TABLE beats")).rowCount) await sleep(20);
  await shutdown(adapter);`;

function connect(ending: string, env = {}) {
  const { path } = application(onTestFinished, { "connect.js": program });
  const url = server.url.replace("127.0.0.1", "localhost") + ending;
  return startNode(onTestFinished, path, ["connect.js", url], env).ended;
}

test.each([
  ["an authority that Node trusts", publicly, { NODE_EXTRA_CA_CERTS: certificate }],
  ["itself", privately.replace("/path/to/ca.pem", certificate), {}],
  ["one that is not at hand", unknown, {}],
])("the guide's URL connects where the certificate is signed by %s", async (_, ending, env) => {
  expect(await connect(ending, env)).toEqual({ code: 0, output: "" });
});

test.each([
  ["?sslmode=require", /self.signed.*sslrootcert=FILE.*sslmode=no-verify/],
  ["", /cannot connect: no pg_hba.conf entry/],
])("a URL that ends with %j fails, and the error says why", async (ending, reason) => {
  expect(await connect(ending)).toEqual({ code: 1, output: expect.stringMatching(reason) });
});
