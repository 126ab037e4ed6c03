import { anArray, check, checkOptions, parseWith } from "@millrace/internal";
import { type Answer, andThen } from "../shared/Answer.js";
import type { NewJob, Payload } from "../store/JobStore.js";
import { plainJob } from "../store/plainJob.js";
import { type PublishOptions, publishRules } from "../topic/TopicMessage.js";
import {
  type AddBatchOptions,
  type AddOptions,
  batchOptions,
  checkAddOptions,
  newJob,
} from "./AddOptions.js";
import type { Engine } from "./Engine.js";
import type { QueueOptions } from "./QueueOptions.js";

/** Every way into a queue. Nothing reaches the store until all of it has been checked. */
export class Intake<T> {
  /** The newest job that this queue object added. */
  last: { readonly seq: number; readonly job: NewJob; readonly at: number } | undefined;
  readonly #engine: Engine;
  readonly #schema: object | undefined;
  readonly #persistence: object | undefined;

  constructor(engine: Engine, { schema, persistence }: QueueOptions<T>) {
    this.#engine = engine;
    this.#schema = schema;
    this.#persistence = persistence;
  }

  pack(data: T): Payload {
    return this.#engine.payloads.packData(this.#parse(data));
  }

  add(data: T, options?: AddOptions): Answer<number> {
    if (options !== undefined) checkAddOptions(this.#engine.caller, options, this.#persistence);
    return andThen(this.#store([newJob(this.pack(data), options)], options?.client), first);
  }

  addBatch(items: readonly T[], options: AddBatchOptions<T> = {}): Answer<number[]> {
    const { caller, payloads } = this.#engine;
    check(caller, "items", items, anArray);
    const optionsOf = batchOptions(caller, options, items.length, this.#persistence);
    const jobs = Array.from(items, (item, index) => {
      let data: T;
      let payload: Payload;
      try {
        data = this.#parse(item);
        payload = payloads.packData(data);
      } catch (error) {
        throw Object.assign(error as Error, { index });
      }
      return newJob(payload, optionsOf(data, index));
    });
    return jobs.length === 0 ? [] : this.#store(jobs, options.client);
  }

  publish(value: T, options?: PublishOptions): Answer<number> {
    const { caller, payloads } = this.#engine;
    checkOptions(caller, options, publishRules);
    const { key, headers } = options ?? {};
    const isBare = key === undefined && headers === undefined;
    const envelope = isBare
      ? undefined
      : payloads.packData({ key, headers: headers && { ...headers } });
    return andThen(this.#store([{ ...plainJob(this.pack(value)), envelope }]), first);
  }

  #parse(data: T): T {
    return this.#schema ? parseWith<T>(this.#engine.caller, this.#schema, data) : data;
  }

  #store(jobs: readonly NewJob[], client?: object): Answer<number[]> {
    return andThen(this.#engine.store.add(jobs, client), (seqs) => {
      const seq = seqs[seqs.length - 1] as number;
      if (seq > (this.last?.seq ?? 0))
        this.last = { seq, job: jobs[jobs.length - 1] as NewJob, at: Date.now() };
      this.#engine.changedHere("jobs");
      return seqs;
    });
  }
}

function first(seqs: readonly number[]): number {
  return seqs[0] as number;
}
