// Starts the web process and one worker, as your process manager would in production.
import { fork } from "node:child_process";

const children = ["web", "worker"].map((name) => fork(new URL(`./${name}.js`, import.meta.url)));

function stopAll(): void {
  for (const child of children) child.kill("SIGTERM");
}

process.on("SIGTERM", stopAll).on("SIGINT", stopAll);
for (const child of children) {
  child.on("exit", (code) => {
    if (code === 0) return;
    process.exitCode = 1;
    stopAll();
  });
}
