import type { Store } from "@millrace/core";
import type { StoreNotification } from "../base/stores.js";
import { ActionQueue } from "../execution/ActionQueue.js";
import type { ActiveRuns } from "../runs/ActiveRuns.js";
import type { PipelineStores } from "../status/PipelineStores.js";
import type { Plan, PlanNode } from "../steps/compilePlan.js";
import { buildRaw, isTrigger, isWork } from "../steps/StepSpec.js";
import { DownstreamStep } from "./DownstreamStep.js";
import { TriggerRunner } from "./TriggerRunner.js";
import { type Change, type UpstreamStep, UpstreamSteps } from "./UpstreamSteps.js";

/** Builds each step's store, listens to the user's ones, and starts work when they emit. */
export class Triggers {
  readonly stepStores: Record<string, Store<unknown>>;
  readonly #plan: Plan;
  readonly #stores: PipelineStores;
  readonly #runs: ActiveRuns;
  readonly #actions = new ActionQueue();
  readonly #upstream = new UpstreamSteps();
  readonly #downstream = new Map<PlanNode, DownstreamStep>();
  readonly #subscriptions: (() => void)[] = [];
  /** What downstream steps emitted before there was a runner, such as a checkpoint's saved value. */
  readonly #early = new Map<DownstreamStep, StoreNotification>();
  /** Changes that wait for the start, because they would replace a value that no task has seen. */
  readonly #backlog: Change[] = [];
  readonly #hasTrigger: boolean;
  #runner: TriggerRunner | undefined;
  #phase: "connecting" | "connected" | "destroyed" = "connecting";
  #isStartDue = false;

  constructor(plan: Plan, stores: PipelineStores, runs: ActiveRuns) {
    this.#plan = plan;
    this.#stores = stores;
    this.#runs = runs;
    this.#hasTrigger = plan.nodes.some(({ spec }) => isTrigger(spec));
    this.stepStores = Object.fromEntries(plan.nodes.map((node) => [node.name, this.#build(node)]));
    this.#upstream.connect((change) => this.#actions.whenQuiet(() => this.#onChange(change)));
    for (const rawStep of this.#downstream.values()) {
      const onNotification = (notification: StoreNotification) =>
        this.#actions.soon(() => this.#onDownstream(rawStep, notification));
      this.#subscriptions.push(rawStep.connect(onNotification));
    }
    this.#upstream.readPresent(this.#backlog);
    this.#phase = "connected";
  }

  /**
   * Starts whatever needs no trigger, after the present synchronous code: by then the caller has
   * the pipeline and can have subscribed to it.
   */
  startSoon(): void {
    if (!this.#mayStart(undefined) || !this.#hasWorkAtStart()) {
      this.#skipBacklog();
      return;
    }
    this.#isStartDue = true;
    this.#stores.begin();
    void Promise.resolve().then(() =>
      this.#actions.whenQuiet(() => this.#isStartDue && this.#start([], undefined, true)),
    );
  }

  /** A pipeline that is given a run straight away is being used for runs. */
  cancelStart(): void {
    if (!this.#isStartDue) return;
    this.#isStartDue = false;
    this.#skipBacklog();
    this.#stores.end("idle");
  }

  reset(reason: Error): void {
    const runner = this.#runner;
    this.#runner = undefined;
    this.#early.clear();
    this.cancelStart();
    this.#upstream.forgetTriggers();
    runner?.stop(reason);
  }

  destroy(reason: Error): void {
    this.#phase = "destroyed";
    this.reset(reason);
    this.#upstream.disconnect(this.#stores.publish);
    for (const unsubscribe of this.#subscriptions.splice(0)) this.#stores.publish(unsubscribe);
  }

  #build(node: PlanNode): Store<unknown> {
    const { spec, name } = node;
    if (isWork(spec)) return this.#stores.tasks.get(name)?.store as Store<unknown>;
    const above = node.deps.flatMap((dep) => this.#upstream.get(dep)?.store ?? []);
    if (spec.kind === "step" && above.length < node.deps.length) {
      const rawStep = new DownstreamStep(node, spec);
      this.#downstream.set(node, rawStep);
      return rawStep.store;
    }
    const store = spec.kind === "source" ? spec.store : buildRaw(name, spec, above);
    this.#upstream.add(node, store);
    return store;
  }

  #hasWorkAtStart(): boolean {
    if (this.#early.size > 0 || this.#backlog.length > 0) return true;
    return this.#plan.nodes.some((node) => {
      const step = this.#upstream.get(node);
      if (step) return step.hasEnded || step.notification?.kind === "error";
      const present = (dep: PlanNode): boolean =>
        this.#upstream.get(dep)?.notification?.kind === "value";
      return node.deps.every(present);
    });
  }

  #onChange(change: Change): void {
    if (this.#phase === "destroyed") return;
    if (this.#backlog.length > 0 || (this.#phase === "connecting" && replacesValue(change))) {
      this.#backlog.push(change);
      return;
    }
    const updated = this.#upstream.apply(change);
    const fired = updated.find(
      ({ node: { spec }, notification }) =>
        notification?.kind === "value" &&
        (this.#hasTrigger ? isTrigger(spec) : spec.kind === "source"),
    );
    if (updated.length === 0) this.#runner?.finishIfSettled();
    else if (this.#mayStart(fired)) this.#start(updated, fired);
  }

  #onDownstream(rawStep: DownstreamStep, notification: StoreNotification): void {
    if (this.#runner) this.#runner.onDownstream(rawStep, notification);
    else if (notification.kind === "value" && !rawStep.hasBeenFed) {
      this.#early.set(rawStep, notification);
      if (this.#mayStart(undefined)) this.#start([], undefined);
    }
  }

  /**
   * Only a trigger starts a durable pipeline: each process makes one, and that must start no work.
   */
  #mayStart(fired: UpstreamStep | undefined): boolean {
    if (this.#phase !== "connected") return false;
    return !this.#runs.isDurable || this.#runner !== undefined || fired !== undefined;
  }

  #start(updated: readonly UpstreamStep[], fired: UpstreamStep | undefined, isStart = false): void {
    this.#runner ??= new TriggerRunner({
      plan: this.#plan,
      stores: this.#stores,
      runs: this.#runs,
      actions: this.#actions,
      upstream: this.#upstream,
      downstream: this.#downstream,
      onHalt: () => {
        this.#runner = undefined;
      },
    });
    const runner = this.#runner;
    const backlog = this.#backlog.splice(0);
    runner.trigger(updated, fired, isStart);
    this.cancelStart();
    for (const [rawStep, notification] of this.#early) {
      this.#actions.whenQuiet(() => runner.onDownstream(rawStep, notification));
    }
    this.#early.clear();
    for (const change of backlog) {
      this.#actions.whenQuiet(() => this.#runner === runner && this.#onChange(change));
    }
  }

  #skipBacklog(): void {
    for (const change of this.#backlog.splice(0)) this.#upstream.apply(change);
  }
}

function replacesValue(change: Change): boolean {
  return [...change].some(
    ([step, { kind }]) => kind === "value" && step.notification?.kind === "value",
  );
}
