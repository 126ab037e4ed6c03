import { setTimeout as sleep } from "node:timers/promises";
import { workflow } from "@millrace/orchestrate/workflow";
import type { CheckpointAdapter } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { answerTurns, dbos, type RunFiveSteps } from "../harness/fiveSteps.js";

const CONCURRENCY = 32;

function millrace(persistence?: CheckpointAdapter): RunFiveSteps {
  const wf = workflow(
    "five steps",
    async (_signal, input: number, run) => {
      let n = input;
      for (let left = 5; left > 0; left--) n = await run.step("add one", async () => n + 1);
      return n;
    },
    { persistence },
  );
  wf.work({ concurrency: CONCURRENCY });
  return async (input, id) => wf.result(await wf.start(input, { id }));
}

async function openworkflow(url: string): Promise<RunFiveSteps> {
  const { OpenWorkflow } = await import("openworkflow");
  const { BackendPostgres } = await import("openworkflow/postgres");
  const backend = await BackendPostgres.connect(url);
  const client = new OpenWorkflow({ backend });
  const wf = client.defineWorkflow<number, number>(
    { name: "five steps" },
    async ({ input, step }) => {
      let n = input;
      for (let left = 5; left > 0; left--)
        n = await step.run({ name: `add ${left}` }, async () => n + 1);
      return n;
    },
  );
  await client.newWorker({ concurrency: CONCURRENCY }).start();
  // Its own `result` looks once a second, which would be all that is measured.
  return async (input) => {
    const workflowRunId = (await wf.run(input)).workflowRun.id;
    for (;;) {
      await sleep(50);
      const run = await backend.getWorkflowRun({ workflowRunId });
      if (run?.finishedAt) return run.output as number;
    }
  };
}

answerTurns({
  dbos,
  openworkflow,
  postgres: (url) => millrace(postgresAdapter(url)),
  sqlite: (path) => millrace(sqliteAdapter(path)),
  memory: () => millrace(),
});
