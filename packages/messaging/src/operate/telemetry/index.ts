export type { PipelineLike } from "../shared/pipelines.js";
export type { QueueLike } from "../shared/queues.js";
export { type InstrumentOptions, instrument } from "./instrument.js";
export { JOB_CHANNEL, type JobMessage, STEP_CHANNEL, type StepMessage } from "./messages.js";
