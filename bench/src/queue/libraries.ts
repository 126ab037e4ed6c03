import { millrace } from "./millrace.js";
import { bullmq, fastq, graphileWorker, plainjob } from "./peers.js";

export const libraries = {
  Millrace: millrace(),
  "Millrace, 4 groups": millrace(4),
  "Millrace, 1,000 ordered groups": millrace(1000, { groups: { concurrency: 1 } }),
  fastq,
  plainjob,
  "graphile-worker": graphileWorker,
  BullMQ: bullmq,
};

export type LibraryName = keyof typeof libraries;
