export type { PipelineLike, QueueLike } from "../observe/subjects.js";
export { type InstrumentOptions, instrument } from "./instrument.js";
export { JOB_CHANNEL, type JobMessage, STEP_CHANNEL, type StepMessage } from "./messages.js";
