import { startPostgres } from "@millrace/testing";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    postgresUrl: string;
  }
}

export default async function setUp(project: TestProject) {
  const server = await startPostgres({ settings: { fsync: "off", wal_level: "logical" } });
  project.provide("postgresUrl", server.url);
  return server.close;
}
