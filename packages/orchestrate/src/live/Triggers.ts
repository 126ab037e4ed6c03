import type { Store } from "@millrace/core";
import { Scheduler } from "../execution/Scheduler.js";
import type { Monitor } from "../pipeline/Monitor.js";
import type { Plan, PlanNode } from "../plan/compilePlan.js";
import type { Runs } from "../runs/Runs.js";
import { buildRaw } from "../steps/buildRaw.js";
import { isTrigger, isWork } from "../steps/Recipe.js";
import type { Answer } from "../stores/listen.js";
import { type Input, Inputs, type Messages } from "./Inputs.js";
import { Relay } from "./Relay.js";
import { Session } from "./Session.js";

/** Builds each step's store, listens to the user's ones, and turns what they say into work. */
export class Triggers {
  readonly stores: Record<string, Store<unknown>>;
  readonly #plan: Plan;
  readonly #monitor: Monitor;
  readonly #runs: Runs;
  readonly #scheduler = new Scheduler();
  readonly #inputs = new Inputs();
  readonly #relays = new Map<PlanNode, Relay>();
  readonly #subscriptions: (() => void)[] = [];
  /** What relays emitted before there was a session, such as a checkpoint's saved value. */
  readonly #early = new Map<Relay, Answer>();
  /** Changes that wait for the start, because they would replace a value that no task has seen. */
  readonly #backlog: Messages[] = [];
  readonly #hasTrigger: boolean;
  #session: Session | undefined;
  #phase: "connecting" | "connected" | "destroyed" = "connecting";
  #isStartDue = false;

  constructor(plan: Plan, monitor: Monitor, runs: Runs) {
    this.#plan = plan;
    this.#monitor = monitor;
    this.#runs = runs;
    this.#hasTrigger = plan.nodes.some(({ recipe }) => isTrigger(recipe));
    this.stores = Object.fromEntries(plan.nodes.map((node) => [node.name, this.#build(node)]));
    this.#inputs.connect((messages) => this.#scheduler.whenQuiet(() => this.#onChange(messages)));
    for (const relay of this.#relays.values()) {
      const onAnswer = (answer: Answer) => this.#scheduler.soon(() => this.#onRelay(relay, answer));
      this.#subscriptions.push(relay.connect(onAnswer));
    }
    this.#inputs.readPresent(this.#backlog);
    this.#phase = "connected";
  }

  /**
   * Starts whatever needs no trigger, after the present synchronous code: by then the caller has
   * the pipeline and can have subscribed to it.
   */
  startSoon(): void {
    if (!this.#mayWake(undefined) || !this.#hasWorkAtStart()) {
      this.#skipBacklog();
      return;
    }
    this.#isStartDue = true;
    this.#monitor.enter();
    void Promise.resolve().then(() =>
      this.#scheduler.whenQuiet(() => this.#isStartDue && this.#wake([], undefined, true)),
    );
  }

  /** A pipeline that is given a run straight away is being used for runs. */
  cancelStart(): void {
    if (!this.#isStartDue) return;
    this.#isStartDue = false;
    this.#skipBacklog();
    this.#monitor.leave("idle");
  }

  reset(reason: Error): void {
    const session = this.#session;
    this.#session = undefined;
    this.#early.clear();
    this.cancelStart();
    this.#inputs.forgetTriggers();
    session?.stop(reason);
  }

  destroy(reason: Error): void {
    this.#phase = "destroyed";
    this.reset(reason);
    this.#inputs.disconnect(this.#monitor.publish);
    for (const unsubscribe of this.#subscriptions.splice(0)) this.#monitor.publish(unsubscribe);
  }

  #build(node: PlanNode): Store<unknown> {
    const { recipe, name } = node;
    if (isWork(recipe)) return this.#monitor.steps.get(name)?.store as Store<unknown>;
    const above = node.deps.flatMap((dep) => this.#inputs.get(dep)?.store ?? []);
    if (recipe.kind === "step" && above.length < node.deps.length) {
      const relay = new Relay(node, recipe);
      this.#relays.set(node, relay);
      return relay.store;
    }
    const store = recipe.kind === "source" ? recipe.store : buildRaw(name, recipe, above);
    this.#inputs.add(node, store);
    return store;
  }

  #hasWorkAtStart(): boolean {
    if (this.#early.size > 0 || this.#backlog.length > 0) return true;
    return this.#plan.nodes.some((node) => {
      const input = this.#inputs.get(node);
      if (input) return input.hasEnded || input.answer?.kind === "error";
      const present = (dep: PlanNode): boolean => this.#inputs.get(dep)?.answer?.kind === "value";
      return node.deps.every(present);
    });
  }

  #onChange(messages: Messages): void {
    if (this.#phase === "destroyed") return;
    if (this.#backlog.length > 0 || (this.#phase === "connecting" && replacesValue(messages))) {
      this.#backlog.push(messages);
      return;
    }
    const news = this.#inputs.apply(messages);
    const fired = news.find(
      ({ node: { recipe }, answer }) =>
        answer?.kind === "value" &&
        (this.#hasTrigger ? isTrigger(recipe) : recipe.kind === "source"),
    );
    if (news.length === 0) this.#session?.review();
    else if (this.#mayWake(fired)) this.#wake(news, fired);
  }

  #onRelay(relay: Relay, answer: Answer): void {
    if (this.#session) this.#session.onRelay(relay, answer);
    else if (answer.kind === "value" && !relay.hasBeenFed) {
      this.#early.set(relay, answer);
      if (this.#mayWake(undefined)) this.#wake([], undefined);
    }
  }

  /** Only a trigger wakes a durable pipeline: each process makes one, and that must start no work. */
  #mayWake(fired: Input | undefined): boolean {
    if (this.#phase !== "connected") return false;
    return !this.#runs.isDurable || this.#session !== undefined || fired !== undefined;
  }

  #wake(news: readonly Input[], fired: Input | undefined, isStart = false): void {
    this.#session ??= new Session({
      plan: this.#plan,
      monitor: this.#monitor,
      runs: this.#runs,
      scheduler: this.#scheduler,
      inputs: this.#inputs,
      relays: this.#relays,
      onHalt: () => {
        this.#session = undefined;
      },
    });
    const session = this.#session;
    const backlog = this.#backlog.splice(0);
    session.trigger(news, fired, isStart);
    this.cancelStart();
    for (const [relay, answer] of this.#early) {
      this.#scheduler.whenQuiet(() => session.onRelay(relay, answer));
    }
    this.#early.clear();
    for (const messages of backlog) {
      this.#scheduler.whenQuiet(() => this.#session === session && this.#onChange(messages));
    }
  }

  #skipBacklog(): void {
    for (const messages of this.#backlog.splice(0)) this.#inputs.apply(messages);
  }
}

function replacesValue(messages: Messages): boolean {
  return [...messages].some(
    ([input, { kind }]) => kind === "value" && input.answer?.kind === "value",
  );
}
