// Prisma downloads its migration engine unless it is given one, though `generate` never runs it.
import { execSync } from "node:child_process";

execSync("prisma generate", {
  stdio: "inherit",
  env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" },
});
