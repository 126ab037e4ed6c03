import type { Store } from "@millrace/core";
import type { PlanNode } from "../plan/compilePlan.js";
import { isTrigger } from "../steps/Recipe.js";
import { type Answer, listen } from "../stores/listen.js";
import { isComputed, read, readPresent } from "../stores/read.js";

/** For each source behind a value, the number of the emission that the value comes from. */
export type Stamp = ReadonlyMap<PlanNode, number>;

/** A source, or a raw step with no task above it. */
export interface Input {
  readonly node: PlanNode;
  readonly store: Store<unknown>;
  readonly deps: readonly Input[];
  /** Its last value or error; failing those, that it dropped one or ended. */
  answer: Answer | undefined;
  /** Its value's stamp. This lags behind `current` when it has dropped a value or is yet to emit. */
  stamp: Stamp;
  current: Stamp;
  hasEnded: boolean;
  isComputed?: boolean;
}

/** What the inputs said in one change of the reactive graph. */
export type Messages = ReadonlyMap<Input, Answer>;

/**
 * The part of a pipeline that lies before any task. It is wired store to store, so it behaves just
 * as it would outside a pipeline, and what comes out of it is what triggers the tasks. That is why a
 * value which a filter or a throttle drops here disturbs no task that is running.
 */
export class Inputs {
  readonly #inputs = new Map<PlanNode, Input>();
  /** Raw steps whose dependency has emitted, and which will answer later, as `debounce` does. */
  readonly #awaited = new Set<Input>();
  readonly #subscriptions: (() => void)[] = [];
  #emissions = 0;

  get isAwaiting(): boolean {
    return this.#awaited.size > 0;
  }

  get(node: PlanNode): Input | undefined {
    return this.#inputs.get(node);
  }

  /** Add them in topological order. */
  add(node: PlanNode, store: Store<unknown>): void {
    const deps = node.deps.map((dep) => this.#inputs.get(dep) as Input);
    const stamp = deps.length === 0 ? new Map([[node, 0]]) : newest(deps.map((dep) => dep.current));
    const input = { node, store, deps, answer: undefined, stamp, current: stamp, hasEnded: false };
    this.#inputs.set(node, input);
  }

  /** Every DIRTY goes out before any answer, so a change is whole when the last one is answered. */
  connect(onChange: (messages: Messages) => void): void {
    const dirty = new Set<Input>();
    let messages = new Map<Input, Answer>();
    const flush = (): void => {
      const whole = messages;
      messages = new Map();
      onChange(whole);
    };
    for (const input of this.#inputs.values()) {
      const onAnswer = (answer: Answer): void => {
        if (messages.has(input)) flush();
        messages.set(input, answer);
        dirty.delete(input);
        if (dirty.size === 0) flush();
      };
      this.#subscriptions.push(listen(input.store, onAnswer, () => dirty.add(input)));
    }
  }

  disconnect(onEach: (unsubscribe: () => void) => void): void {
    for (const unsubscribe of this.#subscriptions.splice(0)) onEach(unsubscribe);
  }

  /** Takes the values that are there without having been emitted, such as a state's. */
  readPresent(unapplied: readonly Messages[]): void {
    for (const input of this.#inputs.values()) {
      if (unapplied.some((messages) => messages.get(input)?.kind === "value")) continue;
      const hasBasis = input.deps.length === 0 || input.deps.every(hasValue);
      if (hasBasis && !hasValue(input) && input.answer?.kind !== "error") {
        input.answer = readPresent(input.store) ?? input.answer;
      }
    }
  }

  /** Forgets what triggers have fired, and all that came of it. */
  forgetTriggers(): void {
    this.#awaited.clear();
    for (const input of this.#inputs.values()) {
      const isFired = isTrigger(input.node.recipe) || input.deps.some((dep) => !dep.answer);
      if (isFired && !input.hasEnded) input.answer = undefined;
    }
  }

  /** Takes in a change, and gives the inputs that have news for their dependants. */
  apply(messages: Messages): Input[] {
    const news: Input[] = [];
    const prompted = new Set<Input>();
    // A Set's loop also visits what is added to it, and a dependant is added after its dependency.
    const due = new Set([...messages.keys()].sort((a, b) => a.node.index - b.node.index));
    for (const input of due) {
      const answer = this.#interpret(input, messages.get(input), prompted.has(input));
      if (input.deps.length > 0) input.current = newest(input.deps.map((dep) => dep.current));
      else if (answer?.kind === "value") input.current = new Map([[input.node, ++this.#emissions]]);
      if (!answer) {
        if (prompted.has(input)) this.#awaited.add(input);
        continue;
      }
      this.#awaited.delete(input);
      const isNews = answer.kind === "value" || answer.kind === "error";
      if (isNews || !input.answer) {
        input.answer = answer;
        input.stamp = input.current;
        news.push(input);
      }
      if (answer.kind !== "value") continue;
      for (const node of input.node.dependants) {
        const dependant = this.#inputs.get(node);
        if (!dependant) continue;
        prompted.add(dependant);
        due.add(dependant);
      }
    }
    return news;
  }

  #interpret(input: Input, answer: Answer | undefined, isPrompted: boolean): Answer | undefined {
    if (answer?.kind === "end" || answer?.kind === "error") input.hasEnded = true;
    const isSilent = answer ? answer.kind === "nothing" : input.hasEnded;
    if (!isSilent || !isPrompted) return answer;
    // A derived store that threw has closed our subscription, but it can still be read.
    input.isComputed ??= isComputed(
      input.store,
      input.deps.map(({ store }) => store),
    );
    return input.isComputed ? read(input.store) : { kind: "nothing" };
  }
}

function hasValue({ answer }: Input): boolean {
  return answer?.kind === "value";
}

export function newest(stamps: readonly Stamp[]): Stamp {
  const [first] = stamps;
  if (first && stamps.every((stamp) => stamp === first)) return first;
  const merged = new Map<PlanNode, number>();
  for (const stamp of stamps) {
    for (const [source, emission] of stamp) {
      merged.set(source, Math.max(emission, merged.get(source) ?? 0));
    }
  }
  return merged;
}

/** Whether `stamp` comes from an older emission of some source than `latest` does. */
export function lags(stamp: Stamp, latest: Stamp): boolean {
  for (const [source, emission] of stamp) if (emission < (latest.get(source) ?? 0)) return true;
  return false;
}
