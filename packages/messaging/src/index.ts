export type { AddBatchOptions, AddOptions } from "./queue/AddOptions.js";
export { type BatchQueueOptions, batchQueue } from "./queue/batchQueue.js";
export type { JobCounts } from "./queue/CountStores.js";
export type { Job } from "./queue/Job.js";
export { jobQueue } from "./queue/jobQueue.js";
export type {
  CloseOptions,
  JobQueue,
  ListOptions,
  QueueMode,
  QueueTopic,
  Schedule,
} from "./queue/QueueApi.js";
export type { QueueEventMap } from "./queue/QueueEvents.js";
export type { QueueOptions, RetryOptions } from "./queue/QueueOptions.js";
export type { Timing } from "./schedule/timing.js";
export type { JobStatus } from "./store/JobState.js";
export type { PublishOptions, Topic, TopicMessage } from "./topic/TopicMessage.js";
export { type TopicOptions, topic } from "./topic/topic.js";
export type { BatchJob, BatchOutcome, BatchProcessor } from "./worker/BatchRunner.js";
export { RetryAfter, UnrecoverableError } from "./worker/errors.js";
export type { JobContext, Processor } from "./worker/ProcessorRunner.js";
