import { workflow } from "@millrace/orchestrate/workflow";
import type { CheckpointAdapter } from "@millrace/utils";

/** Milliseconds on a clock that all the processes of a machine share. */
export const now = (): number => Number(process.hrtime.bigint()) / 1e6;

/** Gives how long after its message was sent the next step began. */
export const listener = (persistence: CheckpointAdapter) =>
  workflow(
    "listener",
    async (_signal, _input, run) => {
      await run.step("ask", () => {});
      const { value: sentAt } = await run.waitFor("answer");
      return run.step("go on", () => now() - sentAt);
    },
    { persistence, messages: { answer: { parse: Number } } },
  );

export const sleeper = (persistence: CheckpointAdapter) =>
  workflow("sleeper", (_signal, days: number, run) => run.sleep("long", days * 86_400_000), {
    persistence,
  });
