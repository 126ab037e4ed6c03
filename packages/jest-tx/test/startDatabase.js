import { startPostgres } from "@millrace/testing";

/** One server for every runner, whose processes inherit its address. */
export default async function startDatabase() {
  const server = await startPostgres({ settings: { fsync: "off" } });
  process.env.MILLRACE_TEST_POSTGRES = server.url;
  return server.close;
}
