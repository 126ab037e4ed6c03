import { type ChildOutcome, creation, requestCancel } from "../runs/requests.js";
import { childId, type StoredStep } from "../store/Journal.js";
import type { StoredMessage } from "../store/WorkflowStore.js";
import type { Call, Host } from "./Host.js";

/** A `child` or an `all`. */
export interface ChildCall extends Call {
  readonly version: string | undefined;
  /** Encoded, for the children that may not have started. */
  readonly inputs: readonly (string | undefined)[];
  readonly concurrency: number;
}

interface Family {
  readonly call: ChildCall;
  readonly base: string;
  /** How many of those that are allowed have not completed. */
  open: number;
  /** Those before this are started, or being started. */
  launched: number;
}

const baseOf = (id: string): string => id.split(".")[0] as string;

/**
 * Starts a run's children, and takes their outcomes, which come as messages. The journal allows each
 * child before it is started, so a run that is cancelled knows of them all.
 */
export class Children {
  readonly #host: Host;
  readonly #families = new Map<string, Family>();
  /** Those that may have room for more children. */
  readonly #unfilled = new Set<Family>();
  readonly #tasks = new Set<Promise<unknown>>();

  constructor(host: Host) {
    this.#host = host;
  }

  get isWaiting(): boolean {
    return this.#families.size > 0;
  }

  get isBusy(): boolean {
    return this.#tasks.size > 0;
  }

  add(call: ChildCall): void {
    const { children, allowed = 0, started = 0, completed } = call.step;
    const family = { call, base: children?.base as string, open: allowed, launched: started };
    for (const item of completed?.keys() ?? []) if (item < allowed) family.open--;
    this.#families.set(family.base, family);
    this.#unfilled.add(family);
  }

  /** Starts as many as there is room for. */
  fill(): void {
    for (const family of this.#unfilled) {
      const { step, concurrency, inputs } = family.call;
      let allowed = step.allowed ?? 0;
      for (; allowed < inputs.length && family.open < concurrency; allowed++) {
        if (!step.completed?.has(allowed)) family.open++;
      }
      if (family.open === 0) {
        this.#families.delete(family.base);
        this.#host.conclude(family.call, { allowed });
      } else if (allowed > family.launched) {
        const from = family.launched;
        family.launched = allowed;
        this.#allow(family, from, allowed);
      }
    }
    this.#unfilled.clear();
  }

  awaits(message: StoredMessage): boolean {
    return this.#families.has(baseOf(message.name));
  }

  /** Gives a test of whether a child's message is of use to no step of the journal. */
  findStrays(): (message: StoredMessage) => boolean {
    const open = [...this.#host.journal.steps.values()].filter(
      (step) => step.endedAt === undefined,
    );
    const bases = new Set(open.map(({ children }) => children?.base));
    return ({ name }) => !bases.has(baseOf(name));
  }

  /** Says whether that gives the call its outcome. */
  take(message: StoredMessage): boolean {
    const { name: id, seq: taken } = message;
    const family = this.#families.get(baseOf(id)) as Family;
    const { step } = family.call;
    const item = Number(id.slice(family.base.length + 1));
    const { output, failure }: ChildOutcome = JSON.parse(message.value);
    if (step.completed?.has(item)) {
      this.#host.writer.note(undefined, { taken });
      return false;
    }
    if (!output) {
      this.#fail(family, failure as string, taken);
      return true;
    }
    this.#host.writer.record({ childOf: step.key, item, id, value: output }, { taken });
    family.open--;
    this.#unfilled.add(family);
    if (step.completed?.size !== family.call.inputs.length) return false;
    this.fill();
    return true;
  }

  /** Cancels the children that no step will wait for any more. */
  cancelAll(): Promise<unknown> | undefined {
    this.#families.clear();
    this.#unfilled.clear();
    const steps = [...this.#host.journal.steps.values()].filter(({ children }) => children);
    if (steps.length === 0) return undefined;
    return Promise.all(this.#tasks).then(() =>
      Promise.all(steps.map((step) => step.endedAt === undefined && this.#cancel(step))),
    );
  }

  #allow(family: Family, from: number, allowed: number): void {
    const { writer } = this.#host;
    const { key } = family.call.step;
    const earlier = [...this.#tasks];
    const launch = async (): Promise<void> => {
      if (!this.#families.has(family.base)) return;
      const launches: Promise<void>[] = [];
      for (let item = from; item < allowed; item++) {
        if (!family.call.step.completed?.has(item)) launches.push(this.#launch(family.call, item));
      }
      await Promise.all([...earlier, ...launches]);
      if (this.#families.has(family.base)) writer.note({ key, started: allowed });
    };
    const stored = new Promise<void>((onStored) => writer.record({ key, allowed }, { onStored }));
    this.#track(stored.then(launch));
  }

  async #launch({ step, version, inputs }: ChildCall, item: number): Promise<void> {
    const host = this.#host;
    const ref = { workflow: step.children?.workflow as string, id: childId(step, item) };
    const details = { ...host.details, version, parent: host.ref };
    const submission = creation({ ref, input: inputs[item] as string, details, parent: host.held });
    const { outcome } = await host.persist(() => host.storage.of(ref.workflow).submit(submission));
    if (outcome === "missing") await host.lose();
  }

  /** The others are cancelled first, since nothing would do that once the failure is stored. */
  #fail({ call, base }: Family, error: string, taken: number): void {
    this.#families.delete(base);
    for (const family of this.#unfilled) if (family.base === base) this.#unfilled.delete(family);
    const conclude = (): void => this.#host.conclude(call, { error }, taken);
    if (call.inputs.length === 1) conclude();
    else
      this.#track(
        Promise.all(this.#tasks)
          .then(() => this.#cancel(call.step))
          .then(conclude),
      );
  }

  #cancel(step: StoredStep): Promise<unknown> {
    const host = this.#host;
    const workflow = step.children?.workflow as string;
    const storage = host.storage.of(workflow);
    const cancel = (item: number): Promise<unknown> =>
      requestCancel(
        (submission) => storage.submit(submission),
        { workflow, id: childId(step, item) },
        "its parent no longer waits for it",
      );
    const items = Array.from({ length: step.allowed ?? 0 }, (_, item) => item);
    const open = items.filter((item) => !step.completed?.has(item));
    return Promise.all(open.map((item) => host.persist(() => cancel(item))));
  }

  #track(task: Promise<unknown>): void {
    this.#tasks.add(task);
    void task.then(() => {
      this.#tasks.delete(task);
      this.#host.proceed();
    });
  }
}
