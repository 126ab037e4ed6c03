import type { Command } from "../Command.js";
import { add } from "./add.js";
import { dashboard } from "./dashboard.js";
import { remove, retry } from "./editJobs.js";
import { jobs } from "./jobs.js";
import { pause, resume } from "./pause.js";
import { show } from "./show.js";
import { stats } from "./stats.js";

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({ stats, jobs, show, add, retry, remove, pause, resume, dashboard }),
);
