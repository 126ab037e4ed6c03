import { startPostgres } from "@millrace/testing";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    postgresUrl: string;
  }
}

/** One server for every test that does not stop it. Each test has a schema of its own. */
export default async function setup(project: TestProject) {
  const server = await startPostgres({ settings: { fsync: "off" } });
  project.provide("postgresUrl", server.url);
  return server.close;
}
