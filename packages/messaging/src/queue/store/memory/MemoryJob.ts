import type { Payload } from "../../../base/Payloads.js";
import { type JobState, WAITING } from "../JobState.js";
import type { NewJob, StoredJob } from "../records.js";

export class MemoryJob implements StoredJob {
  readonly seq: number;
  readonly group: string | undefined;
  readonly id: string | undefined;
  readonly options: string | undefined;
  readonly envelope: Payload;
  readonly addedAt: number;
  data: Payload;
  priority: number;
  dedupeKey: string | undefined;
  state: JobState = WAITING;
  rank = 0;
  flags = 0;
  dueAt: number | undefined = undefined;
  token: number | undefined = undefined;
  attempts = 0;
  stalls = 0;
  progress = 0;
  result: Payload = undefined;
  error: Payload = undefined;
  history: string | undefined = undefined;
  logs: string | undefined = undefined;
  worker: string | undefined = undefined;
  startedAt: number | undefined = undefined;
  duration: number | undefined = undefined;
  finishedAt: number | undefined = undefined;
  /** Its place in the `JobList` that holds it. */
  heapIndex = 0;
  previous: MemoryJob | undefined = undefined;
  next: MemoryJob | undefined = undefined;

  constructor(seq: number, job: Omit<NewJob, "runAt" | "delay" | "replaces">, addedAt: number) {
    this.seq = seq;
    this.group = job.group;
    this.id = job.id;
    this.options = job.options;
    this.envelope = job.envelope;
    this.addedAt = addedAt;
    this.data = job.data;
    this.priority = job.priority;
    this.dedupeKey = job.dedupeKey;
  }
}
