export { fromTrigger } from "@millrace/core";
export { type CheckpointAdapter, memoryAdapter } from "@millrace/utils";
export {
  type ExecutionLog,
  type ExecutionLogEvent,
  type ExecutionLogOptions,
  executionLog,
} from "./log/executionLog.js";
export {
  type CheckpointedStore,
  type CheckpointMeta,
  type CheckpointStore,
  checkpoint,
} from "./operators/checkpoint.js";
export { type TrackedStore, type TrackMeta, track } from "./operators/track.js";
export type {
  ListRunsOptions,
  Pipeline,
  PipelineOptions,
  RunOptions,
} from "./pipeline/PipelineApi.js";
export type { PipelineSnapshot, StepSnapshot } from "./pipeline/PipelineSnapshot.js";
export { pipeline } from "./pipeline/pipeline.js";
export type { ActiveRun, RecoveredRun } from "./runs/ActiveRuns.js";
export type { RunReport, RunSummary, StepReport } from "./runs/RunReport.js";
export type { PipelineStatus } from "./status/PipelineStores.js";
export type { RetryOptions } from "./steps/attemptPolicy.js";
export { type ForEachOptions, forEach } from "./steps/forEach.js";
export type {
  ForEachStore,
  StepDefinition,
  StepDefinitions,
  TaskStatus,
  TaskStore,
} from "./steps/StepDefinition.js";
export { StepError, type StepPath } from "./steps/StepError.js";
export type { StepEvent, StepEventStatus } from "./steps/StepEvent.js";
export { type StepOptions, step } from "./steps/step.js";
export {
  type SubPipelineDef,
  type SubPipelineOptions,
  type SubPipelineOpts,
  type SubPipelineStepDef,
  subPipeline,
} from "./steps/subPipeline.js";
export { type TaskOptions, task } from "./steps/task.js";
export type { RunStatus } from "./storage/RunStore.js";
export { storageComponents } from "./storage/runStoreFor.js";
