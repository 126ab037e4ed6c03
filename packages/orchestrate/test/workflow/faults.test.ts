// Real processes, which use the built packages.
import { fork } from "node:child_process";
import { once } from "node:events";
import { tempFolder } from "@millrace/testing";
import { expect, onTestFinished, test } from "vitest";
import { openWorkflow } from "../../src/workflow/index.js";
import { closing, usePostgres } from "../support/storages.js";
import { openAdapter } from "./processes/order.js";
import { runFaults } from "./processes/runFaults.js";
import { outline } from "./support.js";

const postgres = await usePostgres();

test.each(["sqlite", "postgres"])(
  "on %s, every run ends as it should through kills, freezes and crashes",
  async (storage) => {
    const { violations, steps } = await runFaults({ storage, runs: 120, faults: 4, seed: 1 });
    for (const [kind, found] of Object.entries(violations)) expect(found, kind).toEqual([]);
    expect(steps).toBeGreaterThan(300);
  },
  180_000,
);

test.each([
  ["sqlite", "kills", "completed"],
  ["postgres", "kills", "completed"],
  ["sqlite", "kills when undone", "failed"],
])(
  "on %s, a run that %s fails in the end, alone",
  async (storage, kind, undoing) => {
    const place = storage === "sqlite" ? tempFolder(onTestFinished).file("runs.db") : postgres.url;
    for (let deaths = 0; ; deaths++) {
      const child = fork(
        new URL("processes/poisoned.js", import.meta.url),
        [place, "innocent", kind],
        { execArgv: [] },
      );
      onTestFinished(() => void child.kill("SIGKILL"));
      const [code, signal] = await once(child, "exit");
      if (code === 0) break;
      expect([signal, deaths < 30]).toEqual(["SIGKILL", true]);
    }
    const wf = openWorkflow("poisoned", { persistence: closing(openAdapter(place)) });
    const report = await wf.getRun(kind);
    expect([report.status, report.error.code]).toEqual(["failed", "MILLRACE_RUN_CRASHED"]);
    expect(outline(report).at(-1)).toBe(`hold ${undoing}`);
    expect((await wf.getRun("innocent")).status).toBe("completed");
  },
  180_000,
);
