import {
  aDuration,
  aFunction,
  anObject,
  anything,
  aSchema,
  aWholeNumber,
  check,
  checkOptions,
  invalid,
  orInfinity,
  type Rules,
} from "@millrace/internal";
import type { JobQueue, QueueMode, Timing } from "@millrace/messaging";
import type { CheckpointAdapter, Schema } from "@millrace/utils";
import { randomId } from "../base/randomId.js";
import { callerOf } from "./errors.js";
import { aDatabase, aKey, aRunId, aText, aVersion, aWorkflowName } from "./rules.js";
import { runMethods } from "./runMethods.js";
import { DEFINITION, Definition, type WorkflowFunction } from "./runs/Definition.js";
import { connectionOf } from "./runs/RunStorage.js";
import { checkSameInput, creation } from "./runs/requests.js";
import { readWorkflowNames } from "./store/workflowNames.js";
import type {
  MessageSchemas,
  StartOptions,
  Workflow,
  WorkflowOptions,
  WorkflowRun,
  WorkflowRuns,
} from "./WorkflowApi.js";
import { scheduleQueue, type Tick, work } from "./work.js";

/** The part of a Standard Schema that says what it takes. */
interface Takes<Given> {
  readonly "~standard"?: { readonly types?: { readonly input: Given } | undefined };
}

type Parsed<Of> = Of extends {
  readonly "~standard": { readonly types?: { readonly output: infer Value } | undefined };
}
  ? Value
  : Of extends Schema<infer Value>
    ? Value
    : never;

type Received<Schemas> = { -readonly [Name in keyof Schemas]: Parsed<Schemas[Name]> };

type Sent<Schemas> = {
  -readonly [Name in keyof Schemas]: Schemas[Name] extends Required<Takes<infer Given>>
    ? Given
    : Parsed<Schemas[Name]>;
};

const workflowRules: Rules<WorkflowOptions> = {
  persistence: {
    ...aDatabase,
    allowed: "a sqliteAdapter or a postgresAdapter, or left out for memory",
  },
  version: aVersion,
  keep: /* @__PURE__ */ orInfinity(/* @__PURE__ */ aWholeNumber(0)),
  schema: aSchema,
  messages: anObject,
};

const timeOf = (value: unknown): unknown => (value as Partial<Date> | null)?.getTime?.() ?? value;

const startRules: Rules<StartOptions> = {
  id: aRunId,
  delay: aDuration,
  runAt: {
    allowed: "a Date, or a finite number of milliseconds since 1970",
    test: (value) => Number.isFinite(timeOf(value)),
  },
  priority: { allowed: "a finite number", test: Number.isFinite },
  group: aKey,
  client: anything,
};

/** With a tick's number, it must fit in a run's id. */
const aScheduleId = /* @__PURE__ */ aText(200);

/**
 * An async function whose runs can sleep, wait for messages and move between machines. To resume a
 * run it is called again from the top, and the steps that are stored answer at once.
 */
export function workflow<
  Input = void,
  Output = unknown,
  Schemas extends MessageSchemas = MessageSchemas,
  Given = Input,
>(
  name: string,
  fn: (
    signal: AbortSignal,
    input: Input,
    run: WorkflowRun<NoInfer<Given>, Received<Schemas>>,
  ) => Output,
  options?: WorkflowOptions<Input, Schemas> & {
    schema?: Schema<Input> & (Takes<Given> | { parse: unknown });
  },
): Workflow<Input, Awaited<Output>, Sent<Schemas>, Given>;
export function workflow(
  name: string,
  fn: WorkflowFunction,
  options: WorkflowOptions = {},
): Workflow {
  check("workflow", "name", name, aWorkflowName);
  const caller = callerOf(name);
  check(caller, "fn", fn, aFunction);
  if (/GeneratorFunction]$/.test(Object.prototype.toString.call(fn))) {
    throw invalid(
      caller,
      "fn",
      fn,
      "an async function, not a generator, whose body would never run",
    );
  }
  checkOptions(caller, options, workflowRules);
  for (const [message, schema] of Object.entries(options.messages ?? {})) {
    check(caller, `messages.${message}`, schema, aSchema);
  }
  const definition = new Definition(name, fn, options);

  async function start(input: unknown, startOptions: StartOptions = {}): Promise<string> {
    checkOptions(caller, startOptions, startRules);
    const { id = randomId(), delay, runAt, priority, group, client } = startOptions;
    if (runAt !== undefined && delay !== undefined) {
      throw invalid(caller, "delay", delay, "left out when runAt is given");
    }
    const run = {
      ref: { workflow: name, id: `${id}` },
      input: definition.encodeInput(input),
      details: { version: definition.version, priority, group },
      due: { delay, runAt: timeOf(runAt) as number | undefined },
    };
    checkSameInput(run, await definition.storage().submitFor(caller, creation(run), client));
    return run.ref.id;
  }

  /** On a queue object of its own, since one that has stored a schedule goes on firing it. */
  async function withSchedules<Result>(
    id: string,
    use: (queue: JobQueue<Tick, void, QueueMode>) => Result | Promise<Result>,
  ): Promise<Result> {
    check(caller, "id", id, aScheduleId);
    const queue = scheduleQueue(definition);
    try {
      return await use(queue);
    } finally {
      await queue.close();
    }
  }

  const methods: Workflow = {
    ...runMethods(definition),
    start,
    work: (workOptions) => work(definition, workOptions),
    schedule: (id: string, timing: Timing, input: unknown) =>
      withSchedules(id, (queue) =>
        queue.schedule(id, timing, { schedule: id, input: definition.encodeInput(input) }),
      ),
    unschedule: (id) => withSchedules(id, (queue) => queue.unschedule(id)),
  };
  return Object.assign(methods, { [DEFINITION]: definition });
}

/** A workflow's runs of every version, for a process that does not have its function. */
export function openWorkflow(
  name: string,
  options: { persistence: CheckpointAdapter },
): WorkflowRuns {
  check("openWorkflow", "name", name, aWorkflowName);
  checkOptions("openWorkflow", options, { persistence: aDatabase });
  check("openWorkflow", "persistence", options?.persistence, aDatabase);
  return runMethods(new Definition(name, undefined, options));
}

/** The names of the workflows that have runs in a database, sorted. It changes nothing there. */
export async function workflowNames(persistence: CheckpointAdapter): Promise<string[]> {
  check("workflowNames", "persistence", persistence, aDatabase);
  return readWorkflowNames(
    connectionOf(persistence) as NonNullable<ReturnType<typeof connectionOf>>,
  );
}
