import { aFunction, check, isThenable, oneOf, toError } from "@millrace/internal";
import type { WorkflowEventMap } from "../WorkflowApi.js";
import type { WorkflowStepEvent } from "../WorkflowReport.js";

type Listener = (argument: never) => unknown;

/** With no listener, the same message is printed at most this often. */
const REPEAT_MS = 10_000;

export class WorkflowEvents {
  readonly #caller: string;
  readonly #listeners = {
    step: new Set<Listener>(),
    finished: new Set<Listener>(),
    error: new Set<Listener>(),
  };
  #printed = { message: "", at: 0 };

  constructor(caller: string) {
    this.#caller = caller;
  }

  get hearsSteps(): boolean {
    return this.#listeners.step.size > 0;
  }

  readonly on = (event: keyof WorkflowEventMap, listener: Listener): (() => void) => {
    check(this.#caller, "event", event, oneOf("step", "finished", "error"));
    check(this.#caller, "listener", listener, aFunction);
    const entry: Listener = (argument) => listener(argument);
    this.#listeners[event].add(entry);
    return () => void this.#listeners[event].delete(entry);
  };

  step(event: WorkflowStepEvent): void {
    this.#call("step", event, this.report);
  }

  finished(event: WorkflowEventMap["finished"]): void {
    this.#call("finished", event, this.report);
  }

  /** Throwing would end a process that is meant to outlast an outage, so unheard errors are printed. */
  readonly report = (thrown: unknown): void => {
    if (this.#listeners.error.size > 0) this.#call("error", toError(thrown), this.#print);
    else this.#print(thrown);
  };

  #call(event: keyof WorkflowEventMap, argument: unknown, onThrow: (error: unknown) => void): void {
    for (const listener of [...this.#listeners[event]]) {
      try {
        const returned = listener(argument as never);
        if (isThenable(returned)) returned.then(undefined, onThrow);
      } catch (error) {
        onThrow(error);
      }
    }
  }

  readonly #print = (thrown: unknown): void => {
    const { message } = toError(thrown);
    if (message === this.#printed.message && Date.now() < this.#printed.at + REPEAT_MS) return;
    this.#printed = { message, at: Date.now() };
    console.error("%s:", this.#caller, thrown);
  };
}
