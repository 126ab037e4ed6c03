import { fromTrigger, pipeline, step, task } from "@millrace/orchestrate";
import type { CheckpointAdapter } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";

/** Adds one to `input` five times, a step each time. */
export type RunFiveSteps = (input: number, id: string) => Promise<number>;

function millrace(persistence?: CheckpointAdapter): RunFiveSteps {
  const addOne = async (_signal: AbortSignal, [n]: [number]): Promise<number> => n + 1;
  const wf = pipeline(
    {
      input: step(fromTrigger<number>()),
      one: task(["input"], addOne),
      two: task(["one"], addOne),
      three: task(["two"], addOne),
      four: task(["three"], addOne),
      five: task(["four"], addOne),
    },
    { name: "five steps", persistence },
  );
  return (input, id) => wf.run(input, { id });
}

async function dbos(url: string): Promise<RunFiveSteps> {
  const { DBOS } = await import("@dbos-inc/dbos-sdk");
  const addOne = DBOS.registerStep(async (n: number) => n + 1, { name: "addOne" });
  const workflow = DBOS.registerWorkflow(
    async (input: number) => {
      let n = input;
      for (let left = 5; left > 0; left--) n = await addOne(n);
      return n;
    },
    { name: "fiveSteps" },
  );
  DBOS.setConfig({
    name: "bench",
    systemDatabaseUrl: url,
    runAdminServer: false,
    logLevel: "error",
  });
  await DBOS.launch();
  return (input, id) => DBOS.withNextWorkflowID(id, () => workflow(input));
}

/** Each has its default settings, and is given a database's URL or a file's path. */
export const engines = {
  dbos,
  postgres: (url: string) => millrace(postgresAdapter(url)),
  sqlite: (path: string) => millrace(sqliteAdapter(path)),
  memory: () => millrace(),
};
