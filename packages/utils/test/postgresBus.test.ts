import { expect, test } from "vitest";
import { postgresBus } from "../src/postgres/index.js";
import { busSuite } from "./support/busSuite.js";
import { openPostgres, usePostgres } from "./support/postgres.js";

const server = await usePostgres();

busSuite({
  port: server.port,
  newUrl: server.createDatabase,
  open: async (url) => ({
    adapter: openPostgres(url),
    bus: postgresBus(openPostgres(url, { queryTimeout: 1500 })),
  }),
  program: (url) => `
    import { postgresAdapter, postgresBus } from "@millrace/utils/postgres";
    const [adapter, bus, close] = [postgresAdapter("${url}"), postgresBus("${url}"), () => {}];`,
});

test("a channel name that PostgreSQL would cut is refused", () => {
  expect(() => postgresBus(server.url, { channel: "c".repeat(64) })).toThrow("channel must be");
});
