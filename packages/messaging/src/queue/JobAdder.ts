import { anArray, check, checkOptions, parseWith } from "@millrace/internal";
import { andThen, type MaybePromise } from "../base/MaybePromise.js";
import type { Payload } from "../base/Payloads.js";
import { type PublishOptions, publishRules } from "../topic/TopicMessage.js";
import {
  type AddBatchOptions,
  type AddOptions,
  batchOptions,
  checkAddOptions,
  newJob,
  transactionOf,
} from "./AddOptions.js";
import type { QueueOptions } from "./QueueOptions.js";
import type { QueueRuntime } from "./QueueRuntime.js";
import { type NewJob, plainJob } from "./store/records.js";

/** Every way into a queue. Nothing reaches the store until all of it has been checked. */
export class JobAdder<T> {
  /** The newest job that this queue object added. */
  last: { readonly seq: number; readonly job: NewJob; readonly at: number } | undefined;
  readonly #runtime: QueueRuntime;
  readonly #schema: object | undefined;
  readonly #persistence: object | undefined;

  constructor(runtime: QueueRuntime, { schema, persistence }: QueueOptions<T>) {
    this.#runtime = runtime;
    this.#schema = schema;
    this.#persistence = persistence;
  }

  pack(data: T): Payload {
    return this.#runtime.payloads.packData(this.#parse(data));
  }

  add(data: T, options?: AddOptions): MaybePromise<number> {
    if (options !== undefined) checkAddOptions(this.#runtime.caller, options);
    return andThen(this.#store("add", [newJob(this.pack(data), options)], options?.client), first);
  }

  addBatch(items: readonly T[], options: AddBatchOptions<T> = {}): MaybePromise<number[]> {
    const { caller, payloads } = this.#runtime;
    check(caller, "items", items, anArray);
    const optionsOf = batchOptions(caller, options, items.length);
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
    return this.#store("addBatch", jobs, options.client);
  }

  publish(value: T, options?: PublishOptions): MaybePromise<number> {
    const { caller, payloads } = this.#runtime;
    checkOptions(caller, options, publishRules);
    const { key, headers } = options ?? {};
    const isBare = key === undefined && headers === undefined;
    const envelope = isBare
      ? undefined
      : payloads.packData({ key, headers: headers && { ...headers } });
    return andThen(this.#store("publish", [{ ...plainJob(this.pack(value)), envelope }]), first);
  }

  #parse(data: T): T {
    return this.#schema ? parseWith<T>(this.#runtime.caller, this.#schema, data) : data;
  }

  #store(use: string, jobs: readonly NewJob[], client?: object): MaybePromise<number[]> {
    const transaction = transactionOf(this.#runtime.caller, client, this.#persistence);
    return this.#runtime.add(use, jobs, transaction, (seqs) => {
      const seq = seqs[seqs.length - 1] as number;
      if (seq <= (this.last?.seq ?? 0)) return;
      this.last = { seq, job: jobs[jobs.length - 1] as NewJob, at: Date.now() };
    });
  }
}

function first(seqs: readonly number[]): number {
  return seqs[0] as number;
}
