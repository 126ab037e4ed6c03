// Each library runs in a process of its own, so that none shapes another's compiled code or heap.
import { fork } from "node:child_process";

export interface Contestant<Request, Reply> {
  ask(request: Request): Promise<Reply>;
  stop(): void;
}

/** Starts a module that calls `answer`. `gc()` is available in it. */
export function startContestant<Request, Reply>(
  module: URL,
  args: readonly string[] = [],
): Contestant<Request, Reply> {
  const child = fork(module, args, { execArgv: ["--expose-gc"] });
  return {
    ask: (request) =>
      new Promise((resolve, reject) => {
        const died = (code: number | null): void =>
          reject(new Error(`${args.join(" ")} exited with ${code}`));
        child.once("exit", died);
        child.once("message", (message) => {
          child.off("exit", died);
          resolve((message as { reply: Reply }).reply);
        });
        child.send({ request });
      }),
    stop: () => void child.kill(),
  };
}

/** Answers the parent's requests, one at a time. An error ends the process, and so the benchmark. */
export function answer<Request, Reply>(handle: (request: Request) => Reply | Promise<Reply>): void {
  process.on("message", async ({ request }: { request: Request }) => {
    process.send?.({ reply: await handle(request) });
  });
  process.on("disconnect", () => process.exit());
}
