export { RetryAfter, UnrecoverableError } from "./base/errors.js";
export type { QueueMode } from "./base/persistence.js";
export type {
  MessageServer,
  MessageTransport,
  TransportStatus,
} from "./bridge/MessageTransport.js";
export { type WsTransportOptions, wsMessageTransport } from "./bridge/socket/wsMessageTransport.js";
export type { BridgedTopic, TopicBridge } from "./bridge/topicBridge.js";
export { topicBridge } from "./bridge/topicBridge.js";
export type { AddBatchOptions, AddOptions } from "./queue/AddOptions.js";
export { type BatchQueueOptions, batchQueue } from "./queue/batchQueue.js";
export type { AttemptRecord, Job, JobDetails, JobInfo, LogLine } from "./queue/Job.js";
export type { JobFilter } from "./queue/JobSearch.js";
export { jobQueue } from "./queue/jobQueue.js";
export type {
  CloseOptions,
  JobQueue,
  JobUpdate,
  ListOptions,
  PauseOptions,
  QueueTopic,
  Schedule,
  ScheduleOptions,
  StoredLimits,
  WorkerInfo,
} from "./queue/QueueApi.js";
export type { QueueEventMap } from "./queue/QueueEvents.js";
export type { QueueOptions, RetryOptions } from "./queue/QueueOptions.js";
export type { Timing } from "./queue/schedule/timing.js";
export type { JobStatus } from "./queue/store/JobState.js";
export type { Limits } from "./queue/store/records.js";
export type { JobCounts } from "./queue/watch/CountStores.js";
export type { JobRef } from "./queue/watch/JobWatchers.js";
export type {
  BatchJob,
  BatchOutcome,
  BatchProcessor,
  RunningBatchJob,
} from "./queue/worker/BatchRunner.js";
export type { JobContext, Processor, RunningJob } from "./queue/worker/ProcessorRunner.js";
export type { TopicCloseOptions } from "./topic/closeWithin.js";
export type { Position } from "./topic/store/Cursor.js";
export type {
  Delivery,
  Subscription,
  SubscriptionOptions,
} from "./topic/subscription/SubscriptionApi.js";
export { subscription } from "./topic/subscription/subscription.js";
export type { Topic, TopicOptions, TopicPublishOptions } from "./topic/TopicApi.js";
export type { PublishOptions, TopicMessage } from "./topic/TopicMessage.js";
export { topic } from "./topic/topic.js";
