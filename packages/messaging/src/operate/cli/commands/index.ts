import { add } from "./add.js";
import type { Command } from "./Command.js";
import { dashboard } from "./dashboard.js";
import { remove, retry } from "./editJobs.js";
import { jobs } from "./jobs.js";
import { pause, resume, stats } from "./queues.js";
import { show } from "./show.js";

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({ stats, jobs, show, add, retry, remove, pause, resume, dashboard }),
);
