export type {
  MessageServer,
  MessageTransport,
  TransportStatus,
} from "./bridge/MessageTransport.js";
export type { BridgedTopic, TopicBridge } from "./bridge/topicBridge.js";
export { topicBridge } from "./bridge/topicBridge.js";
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
export { type WsTransportOptions, wsMessageTransport } from "./socket/wsMessageTransport.js";
export type { JobStatus } from "./store/JobState.js";
export type {
  Delivery,
  Subscription,
  SubscriptionOptions,
} from "./subscription/SubscriptionApi.js";
export { subscription } from "./subscription/subscription.js";
export type { Position } from "./topic/store/Cursor.js";
export type {
  PublishOptions,
  Topic,
  TopicMessage,
  TopicPublishOptions,
} from "./topic/TopicMessage.js";
export type { TopicOptions } from "./topic/TopicOptions.js";
export { topic } from "./topic/topic.js";
export type { BatchJob, BatchOutcome, BatchProcessor } from "./worker/BatchRunner.js";
export { RetryAfter, UnrecoverableError } from "./worker/errors.js";
export type { JobContext, Processor } from "./worker/ProcessorRunner.js";
