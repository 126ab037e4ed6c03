import type { Store } from "@millrace/core";
import { isComputed, listen, read, readPresent, type StoreNotification } from "../base/stores.js";
import type { PlanNode } from "../steps/compilePlan.js";
import { isTrigger } from "../steps/StepSpec.js";

/** For each source behind a value, the number of the emission that the value comes from. */
export type VectorClock = ReadonlyMap<PlanNode, number>;

/** A source, or a raw step with no task above it. */
export interface UpstreamStep {
  readonly node: PlanNode;
  readonly store: Store<unknown>;
  readonly deps: readonly UpstreamStep[];
  /** Its last value or error; failing those, that it dropped one or ended. */
  notification: StoreNotification | undefined;
  /** Its value's clock. This lags behind `current` when it has dropped a value or is yet to emit. */
  clock: VectorClock;
  current: VectorClock;
  hasEnded: boolean;
  isComputed?: boolean;
}

/** What the upstream steps sent in one change of the reactive graph. */
export type Change = ReadonlyMap<UpstreamStep, StoreNotification>;

/**
 * The part of a pipeline that lies before any task. It is wired store to store, so it behaves just
 * as it would outside a pipeline, and what comes out of it is what triggers the tasks. That is why a
 * value which a filter or a throttle drops here disturbs no task that is running.
 */
export class UpstreamSteps {
  readonly #steps = new Map<PlanNode, UpstreamStep>();
  /** Raw steps whose dependency has emitted, and which will emit later, as `debounce` does. */
  readonly #awaited = new Set<UpstreamStep>();
  readonly #subscriptions: (() => void)[] = [];
  #emissions = 0;

  get isAwaiting(): boolean {
    return this.#awaited.size > 0;
  }

  get(node: PlanNode): UpstreamStep | undefined {
    return this.#steps.get(node);
  }

  /** Add them in topological order. */
  add(node: PlanNode, store: Store<unknown>): void {
    const deps = node.deps.map((dep) => this.#steps.get(dep) as UpstreamStep);
    const clock = deps.length === 0 ? new Map([[node, 0]]) : newest(deps.map((dep) => dep.current));
    const step = {
      node,
      store,
      deps,
      notification: undefined,
      clock,
      current: clock,
      hasEnded: false,
    };
    this.#steps.set(node, step);
  }

  /** Every DIRTY goes out before any notification, so a change is whole once no step is dirty. */
  connect(onChange: (change: Change) => void): void {
    const dirty = new Set<UpstreamStep>();
    let change = new Map<UpstreamStep, StoreNotification>();
    const flush = (): void => {
      const whole = change;
      change = new Map();
      onChange(whole);
    };
    for (const step of this.#steps.values()) {
      const onNotification = (notification: StoreNotification): void => {
        if (change.has(step)) flush();
        change.set(step, notification);
        dirty.delete(step);
        if (dirty.size === 0) flush();
      };
      this.#subscriptions.push(listen(step.store, onNotification, () => dirty.add(step)));
    }
  }

  disconnect(onEach: (unsubscribe: () => void) => void): void {
    for (const unsubscribe of this.#subscriptions.splice(0)) onEach(unsubscribe);
  }

  /** Takes the values that are there without having been emitted, such as a state's. */
  readPresent(unapplied: readonly Change[]): void {
    for (const step of this.#steps.values()) {
      if (unapplied.some((change) => change.get(step)?.kind === "value")) continue;
      const depsHaveValues = step.deps.length === 0 || step.deps.every(hasValue);
      if (depsHaveValues && !hasValue(step) && step.notification?.kind !== "error") {
        step.notification = readPresent(step.store) ?? step.notification;
      }
    }
  }

  /** Forgets what triggers have fired, and all that came of it. */
  forgetTriggers(): void {
    this.#awaited.clear();
    for (const step of this.#steps.values()) {
      const isFired = isTrigger(step.node.spec) || step.deps.some((dep) => !dep.notification);
      if (isFired && !step.hasEnded) step.notification = undefined;
    }
  }

  /**
   * Takes in a change, and gives the steps that have a new value, error or end for their
   * dependants.
   */
  apply(change: Change): UpstreamStep[] {
    const updated: UpstreamStep[] = [];
    const belowEmission = new Set<UpstreamStep>();
    // A Set's loop also visits what is added to it, and a dependant is added after its dependency.
    const due = new Set([...change.keys()].sort((a, b) => a.node.index - b.node.index));
    for (const step of due) {
      const notification = this.#interpret(step, change.get(step), belowEmission.has(step));
      if (step.deps.length > 0) step.current = newest(step.deps.map((dep) => dep.current));
      else if (notification?.kind === "value")
        step.current = new Map([[step.node, ++this.#emissions]]);
      if (!notification) {
        if (belowEmission.has(step)) this.#awaited.add(step);
        continue;
      }
      this.#awaited.delete(step);
      const isUpdate = notification.kind === "value" || notification.kind === "error";
      if (isUpdate || !step.notification) {
        step.notification = notification;
        step.clock = step.current;
        updated.push(step);
      }
      if (notification.kind !== "value") continue;
      for (const node of step.node.dependants) {
        const dependant = this.#steps.get(node);
        if (!dependant) continue;
        belowEmission.add(dependant);
        due.add(dependant);
      }
    }
    return updated;
  }

  #interpret(
    step: UpstreamStep,
    notification: StoreNotification | undefined,
    depHasEmitted: boolean,
  ): StoreNotification | undefined {
    if (notification?.kind === "end" || notification?.kind === "error") step.hasEnded = true;
    const isSilent = notification ? notification.kind === "nothing" : step.hasEnded;
    if (!isSilent || !depHasEmitted) return notification;
    // A derived store that threw has closed our subscription, but it can still be read.
    step.isComputed ??= isComputed(
      step.store,
      step.deps.map(({ store }) => store),
    );
    return step.isComputed ? read(step.store) : { kind: "nothing" };
  }
}

function hasValue({ notification }: UpstreamStep): boolean {
  return notification?.kind === "value";
}

export function newest(clocks: readonly VectorClock[]): VectorClock {
  const [first] = clocks;
  if (first && clocks.every((clock) => clock === first)) return first;
  const merged = new Map<PlanNode, number>();
  for (const clock of clocks) {
    for (const [source, emission] of clock) {
      merged.set(source, Math.max(emission, merged.get(source) ?? 0));
    }
  }
  return merged;
}

/** Whether `clock` comes from an older emission of some source than `latest` does. */
export function lags(clock: VectorClock, latest: VectorClock): boolean {
  for (const [source, emission] of clock) if (emission < (latest.get(source) ?? 0)) return true;
  return false;
}
