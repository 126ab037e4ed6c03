import {
  aName,
  aString,
  aWholeNumber,
  check,
  checkOptions,
  oneOf,
  orInfinity,
  type Rule,
  type Rules,
  show,
  withMethods,
} from "@millrace/internal";
import { anAdapter } from "../base/adapter.js";
import { abortError } from "../base/async.js";
import { randomId } from "../base/randomId.js";
import { ActiveRuns } from "../runs/ActiveRuns.js";
import { DurableRuns } from "../runs/DurableRuns.js";
import { MemoryRuns } from "../runs/MemoryRuns.js";
import { ShutdownHook } from "../runs/ShutdownHook.js";
import { UnnamedPipeline } from "../runs/UnnamedPipeline.js";
import { PipelineStores } from "../status/PipelineStores.js";
import { compilePlan } from "../steps/compilePlan.js";
import type { KnownDependencies, OutputOf, StepDefinitions } from "../steps/StepDefinition.js";
import { runStoreFor } from "../storage/runStoreFor.js";
import { Triggers } from "../triggers/Triggers.js";
import type { ListRunsOptions, Pipeline, PipelineOptions, RunOptions } from "./PipelineApi.js";
import { takePipelineSnapshot, toMermaid } from "./PipelineSnapshot.js";

const DEFAULT_LOG_SIZE = 1000;
const DEFAULT_MAX_RECOVERIES = 3;
const DEFAULT_KEEP = { stored: 10_000, inMemory: 1000 };

const pipelineRules: Rules<PipelineOptions> = {
  name: aName,
  persistence: anAdapter,
  output: aString,
  version: {
    allowed: "a string or a finite number",
    test: (value) => typeof value === "string" || Number.isFinite(value),
  },
  keep: orInfinity(aWholeNumber(0)),
  maxRecoveries: orInfinity(aWholeNumber(1)),
  logSize: aWholeNumber(1),
};

const aRunId: Rule = {
  allowed: "a string that is not empty, or a whole number",
  test: (value) => aName.test(value) || Number.isSafeInteger(value),
};

const runRules: Rules<RunOptions> = {
  id: aRunId,
  signal: withMethods("an AbortSignal", "addEventListener", "throwIfAborted"),
  trigger: aString,
};

const listRules: Rules<ListRunsOptions> = {
  status: oneOf("running", "compensating", "completed", "failed"),
  after: aName,
  limit: orInfinity(aWholeNumber(0)),
};

/** Wires a record of steps as a DAG, to be started by its sources or by `run`. */
export function pipeline<Steps extends StepDefinitions, Output extends keyof Steps = never>(
  steps: Steps & NoInfer<KnownDependencies<Steps>>,
  options?: PipelineOptions<Output>,
): Pipeline<Steps, OutputOf<Steps, Output>>;
export function pipeline(steps: StepDefinitions, options: PipelineOptions = {}): Pipeline {
  checkOptions("pipeline", options, pipelineRules);
  const { name = "pipeline", persistence, version, logSize = DEFAULT_LOG_SIZE } = options;
  const { keep = persistence ? DEFAULT_KEEP.stored : DEFAULT_KEEP.inMemory } = options;
  const { maxRecoveries = DEFAULT_MAX_RECOVERIES } = options;
  const plan = compilePlan("pipeline", steps, options.output);
  const stores = new PipelineStores(plan, name, logSize);
  const unnamed =
    persistence && options.name === undefined ? new UnnamedPipeline(plan, persistence) : undefined;
  const repository = persistence
    ? new DurableRuns({
        store: runStoreFor(persistence, name),
        plan,
        keep,
        maxRecoveries,
        unnamed,
        shutdown: new ShutdownHook(persistence, abortAll),
        onError: (error) => stores.showError(error),
      })
    : new MemoryRuns(keep);
  const runs = new ActiveRuns(plan, stores, repository, version);
  const triggers = new Triggers(plan, stores, runs);
  let isDestroyed = false;

  function checkAlive(method: string): void {
    if (!isDestroyed) return;
    const message = `${method}: pipeline ${show(name)} cannot be used after destroy()`;
    throw Object.assign(new Error(message), { code: "MILLRACE_DESTROYED" });
  }

  function abortAll(reason: Error): void {
    runs.abortAll(reason);
    triggers.reset(reason);
  }

  triggers.startSoon();

  const inspect = () => takePipelineSnapshot(name, plan, stores);
  return {
    name,
    steps: triggers.stepStores,
    status: stores.status.store,
    error: stores.error.store,
    log: stores.log,
    runs: runs.underWay,
    async run(input, runOptions) {
      checkAlive("run");
      checkOptions("run", runOptions, runRules);
      const { id = randomId(), trigger, signal } = runOptions ?? {};
      const output = runs.run(input, String(id), { trigger, signal });
      triggers.cancelStart();
      return output;
    },
    async getRun(id, extra?: unknown) {
      refuseOptions(this, "getRun", extra);
      check("getRun", "id", id, aRunId);
      return runs.report(String(id));
    },
    async listRuns(listOptions = {}) {
      checkOptions("listRuns", listOptions, listRules);
      const { status, after, limit = Number.POSITIVE_INFINITY } = listOptions;
      return runs.list({ statuses: status && [status], after, limit });
    },
    async recover(extra?: unknown) {
      refuseOptions(this, "recover", extra);
      checkAlive("recover");
      return runs.recover(() => !isDestroyed);
    },
    async forget(id, extra?: unknown) {
      refuseOptions(this, "forget", extra);
      checkAlive("forget");
      check("forget", "id", id, aRunId);
      return runs.forget(String(id));
    },
    inspect(extra?: unknown) {
      refuseOptions(this, "inspect", extra);
      return inspect();
    },
    toMermaid(extra?: unknown) {
      refuseOptions(this, "toMermaid", extra);
      return toMermaid(inspect());
    },
    reset() {
      checkAlive("reset");
      abortAll(abortError(`Pipeline ${show(name)} was reset`));
      stores.reset();
    },
    destroy() {
      if (isDestroyed) return;
      isDestroyed = true;
      const reason = abortError(`Pipeline ${show(name)} was destroyed`);
      triggers.destroy(reason);
      runs.abortAll(reason);
      stores.close();
      unnamed?.close();
    },
  };
}

/**
 * Only a plain object in a call on the pipeline is taken for options: a method that is used as a
 * callback gets other things.
 */
function refuseOptions(receiver: object | undefined, method: string, extra: unknown): void {
  if (!Object.hasOwn(receiver ?? {}, method)) return;
  if ((extra as object | undefined)?.constructor?.name !== "Object") return;
  const [option] = Object.keys(extra as object);
  if (option) throw new TypeError(`${method}: unknown option ${option}; it takes none`);
}
