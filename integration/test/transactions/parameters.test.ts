import { postgresAdapter } from "@millrace/utils/postgres";
import { expect, onTestFinished, test, vi } from "vitest";
import { createDatabase, query } from "../support/database.js";
import { dataLayers } from "./dataLayers.js";

const text = `it's "quoted", {braced} \\ $1 ? NULL ✓`;
const cases: [type: string, value: unknown][] = [
  ["text", text],
  ["text", null],
  ["text", "2020-01-01T00:00:00.000Z"],
  ["boolean", true],
  ["bigint", 2n ** 62n],
  ["float8", 0.1],
  ["jsonb", JSON.stringify({ snake_case: [text] })],
  ["bytea", new Uint8Array([0, 92, 255])],
  ["timestamptz", new Date(1234)],
  ["text[]", [text, null, "NULL", ""]],
  ["int[]", []],
  ["float8[]", [[1, 2.5]]],
  ["bytea[]", [Buffer.from([0, 34])]],
];
const row = cases.map(([type], index) => `$${index + 1}::${type}`).join();
const sql = `SELECT ROW(${row}, $1::text, '$2 ?')::text AS line FROM (SELECT) AS "$1 ?"`;
const values = cases.map(([, value]) => value);

test.each(Object.entries(dataLayers))(
  "parameters arrive through %s as they do through pg",
  async (_, open) => {
    const url = await createDatabase();
    await query(url, "CREATE TABLE orders (id integer)");
    const [layer, { connection, close }] = [open(url), postgresAdapter(url)];
    const warn = vi.spyOn(process, "emitWarning");
    onTestFinished(async () => void (await Promise.all([layer.close(), close()])));
    const expected = await connection.query(sql, values);
    await layer.placeOrder(1, async (client) => {
      const joined = connection.join?.(client, "add");
      expect((await joined?.query(sql, values))?.rows).toEqual(expected.rows);
      expect((await joined?.query("SELECT id::text FROM orders"))?.rows).toEqual([{ id: "1" }]);
    });
    expect(warn.mock.calls.join()).not.toContain("not a transaction");
  },
);
