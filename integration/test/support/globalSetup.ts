import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { startPostgres } from "@millrace/testing";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    postgresUrl: string;
  }
}

function generatePrismaClient() {
  // Prisma downloads its migration engine unless given one, though `generate` never runs it.
  const env = {
    ...process.env,
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    CHECKPOINT_DISABLE: "1",
  };
  return promisify(execFile)("node_modules/.bin/prisma", ["generate"], { env });
}

export default async function setUp(project: TestProject) {
  const [server] = await Promise.all([
    startPostgres({ settings: { fsync: "off", wal_level: "logical" } }),
    generatePrismaClient(),
  ]);
  project.provide("postgresUrl", server.url);
  return server.close;
}
