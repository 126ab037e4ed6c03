import type { Payload } from "../../../base/Payloads.js";
import { type JobState, WAITING } from "../JobState.js";
import type { NewJob, StoredJob } from "../JobStore.js";

export class MemoryJob implements StoredJob {
  readonly seq: number;
  readonly data: Payload;
  readonly priority: number;
  readonly group: string | undefined;
  readonly envelope: Payload;
  readonly addedAt: number;
  dedupeKey: string | undefined;
  state: JobState = WAITING;
  rank = 0;
  token: number | undefined = undefined;
  attempts = 0;
  stalls = 0;
  progress = 0;
  result: Payload = undefined;
  error: Payload = undefined;
  duration: number | undefined = undefined;
  /** Its place in the `JobLine` that holds it. */
  heapIndex = 0;
  previous: MemoryJob | undefined = undefined;
  next: MemoryJob | undefined = undefined;

  constructor(seq: number, job: Omit<NewJob, "runAt" | "delay">, addedAt: number) {
    this.seq = seq;
    this.data = job.data;
    this.priority = job.priority;
    this.group = job.group;
    this.envelope = job.envelope;
    this.addedAt = addedAt;
    this.dedupeKey = job.dedupeKey;
  }
}
