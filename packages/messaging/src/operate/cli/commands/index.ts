import { add } from "./add.js";
import type { Command } from "./Command.js";
import { dashboard } from "./dashboard.js";
import { editCommand, update } from "./editJobs.js";
import { failures, jobs } from "./jobs.js";
import { migrate } from "./migrate.js";
import { limits, pause, resume, stats, workers } from "./queues.js";
import { cancel, retryRun, runs, send, showRun, workflows } from "./runs.js";
import { show } from "./show.js";

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({
    stats,
    workers,
    jobs,
    failures,
    show,
    add,
    update,
    retry: editCommand("retry"),
    promote: editCommand("promote"),
    remove: editCommand("remove"),
    pause,
    resume,
    limits,
    workflows,
    runs,
    "show-run": showRun,
    send,
    cancel,
    "retry-run": retryRun,
    migrate,
    dashboard,
  }),
);
