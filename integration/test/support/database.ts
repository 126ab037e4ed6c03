import { randomUUID } from "node:crypto";
import pg from "pg";
import { inject } from "vitest";

/** Runs SQL on a connection of its own, and gives the rows. */
export async function query(url: string, text: string, values?: unknown[]) {
  const client = new pg.Client(url);
  await client.connect();
  const { rows } = await client.query(text, values).finally(() => client.end());
  return rows;
}

export const uniqueName = () => `test_${randomUUID().replaceAll("-", "")}`;

/** The superuser's URL of a new, empty database on the server that all tests share. */
export async function createDatabase(): Promise<string> {
  const url = new URL(inject("postgresUrl"));
  const name = uniqueName();
  await query(url.href, `CREATE DATABASE ${name}`);
  url.pathname = name;
  return url.href;
}
