import { fromTrigger, pipeline, step, task } from "@millrace/orchestrate";
import type { CheckpointAdapter } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { answerTurns, dbos, type RunFiveSteps } from "../harness/fiveSteps.js";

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

// Each has its default settings, and is given a database's URL or a file's path.
answerTurns({
  dbos,
  postgres: (url: string) => millrace(postgresAdapter(url)),
  sqlite: (path: string) => millrace(sqliteAdapter(path)),
  memory: () => millrace(),
});
