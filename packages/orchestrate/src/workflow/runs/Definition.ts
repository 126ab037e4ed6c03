import { invalid, parseWith, show } from "@millrace/internal";
import { callerOf, encodeFor } from "../errors.js";
import type { WorkflowOptions, WorkflowRun } from "../WorkflowApi.js";
import { type RunStorage, storageFor } from "./RunStorage.js";
import { WorkflowEvents } from "./WorkflowEvents.js";

/** How a workflow's object leads to its definition. The ESM and CJS copies cannot share a storage. */
export const DEFINITION: unique symbol = /* @__PURE__ */ Symbol("workflow");

const DEFAULT_KEEP = 10_000;
/** Trimming reads `keep` index entries, so it waits until this share of `keep` has finished. */
const TRIM_SLACK = 0.1;

export type WorkflowFunction = (signal: AbortSignal, input: unknown, run: WorkflowRun) => unknown;

/** A workflow as this process knows it. One that was only opened has no function and no schemas. */
export class Definition {
  readonly name: string;
  readonly caller: string;
  readonly version: string | undefined;
  readonly keep: number;
  readonly fn: WorkflowFunction | undefined;
  readonly events: WorkflowEvents;
  readonly storage: () => RunStorage;
  readonly #options: WorkflowOptions;
  #finishesUntilTrim = 0;

  constructor(name: string, fn: WorkflowFunction | undefined, options: WorkflowOptions) {
    this.name = name;
    this.caller = callerOf(name);
    this.version = options.version?.toString();
    this.keep = options.keep ?? (fn ? DEFAULT_KEEP : Infinity);
    this.fn = fn;
    this.events = new WorkflowEvents(this.caller);
    this.storage = storageFor(name, options.persistence);
    this.#options = options;
  }

  encodeInput(input: unknown): string {
    const { schema } = this.#options;
    return encodeFor(
      this.name,
      "the input",
      schema ? parseWith(this.caller, schema, input) : input,
    );
  }

  checkMessageName(name: string): void {
    const { messages } = this.#options;
    if (!messages || Object.hasOwn(messages, name)) return;
    const names = Object.keys(messages).map(show).join(", ");
    throw invalid(this.caller, "a message's name", name, `one of those in messages (${names})`);
  }

  encodeMessage(name: string, value: unknown): string {
    this.checkMessageName(name);
    const schema = this.#options.messages?.[name];
    const parsed = schema ? parseWith(this.caller, schema, value) : value;
    return encodeFor(this.name, `the message ${show(name)}`, parsed);
  }

  /** Call it as each run finishes. */
  isTrimDue(): boolean {
    if (this.keep === Infinity || this.#finishesUntilTrim-- > 0) return false;
    this.#finishesUntilTrim = Math.ceil(this.keep * TRIM_SLACK) - 1;
    return true;
  }
}
