// npm runs this when it installs the repository from git or packs it. It also runs, to no purpose,
// when the checkout's own dependencies are installed.
import { execSync } from "node:child_process";
import { resolve } from "node:path";

const { npm_config_user_agent: agent = "", npm_command: command, INIT_CWD = "" } = process.env;
const isOwnInstall =
  agent.startsWith("pnpm/") ||
  ((command === "install" || command === "ci") && resolve(INIT_CWD) === process.cwd());

if (!isOwnInstall) execSync("rollup --config rollup.git.config.js", { stdio: "inherit" });
