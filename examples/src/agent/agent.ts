import { workflow } from "@millrace/orchestrate/workflow";
import type { CheckpointAdapter } from "@millrace/utils";

export interface Turn {
  readonly role: "user" | "model" | "tool";
  readonly text: string;
}

export type Reply =
  { readonly answer: string } | { readonly tool: string; readonly argument: string };
export type Model = (transcript: readonly Turn[], signal: AbortSignal) => Promise<Reply>;
export type Tools = ReadonlyMap<string, (argument: string) => Promise<string>>;

/** The transcript is not stored: on resuming, the loop builds it again from the stored calls. */
export function agentWorkflow(model: Model, tools: Tools, persistence: CheckpointAdapter) {
  return workflow(
    "agent",
    async (_signal, question: string, run) => {
      const transcript: Turn[] = [{ role: "user", text: question }];
      for (;;) {
        const reply = await run.step("model", (signal) => model(transcript, signal), {
          retry: 3,
          timeout: 60_000,
        });
        if ("answer" in reply) return reply.answer;

        // A tool's failure is stored too, and is the model's to deal with.
        const text = await run
          .step(
            `tool ${reply.tool}`,
            () => tools.get(reply.tool)?.(reply.argument) ?? "No such tool",
          )
          .catch((error: Error) => `Failed: ${error.message}`);
        transcript.push({ role: "model", text: JSON.stringify(reply) }, { role: "tool", text });
        run.report(`${(transcript.length - 1) / 2} tool calls`);
      }
    },
    { persistence },
  );
}
