import { engine } from "../graph/engine.js";
import { HELD, STALE, STEP, VALUES_ONLY } from "../graph/flags.js";
import { mark } from "../graph/mark.js";
import type { Dependency, Link, Step } from "../graph/node.js";
import type { Source } from "../graph/Source.js";
import { attempt, nothingIsQueued, report } from "../graph/scheduler.js";
import { DATA } from "../protocol/messages.js";
import type { Observer } from "../protocol/Observer.js";
import { OperatorNode } from "./OperatorNode.js";
import type { OperatorActions } from "./operator.js";

/** What a step function returns for a value that it drops. */
export const DROP: unique symbol = /* @__PURE__ */ Symbol();

type StepFunction<A, B> = (value: A) => B | typeof DROP;

export interface StepContext<B> {
  /** False in a trial run. */
  readonly live: boolean;
  /** What the step carries from value to value. Kept here, it goes back when a batch is undone. */
  readonly carried: { memory: unknown };
  seed(value: B): void;
}

/** Makes the step function for one connection or trial run. */
export type MakeStep<A, B> = (context: StepContext<B>) => StepFunction<A, B>;

export function forwardEnd({ complete, error }: OperatorActions<never>, payload: unknown): void {
  if (payload === undefined) complete();
  else error(payload);
}

/** An operator with one input and at most one output for each value: `map`, `filter` and their like. */
export class StepNode<A, B> extends OperatorNode<B> implements Step {
  #step: StepFunction<A, B> | undefined;

  constructor(kind: string, input: Source<A>, make: MakeStep<A, B>) {
    super(
      STEP,
      [input as Source],
      (actions, live) => {
        const step = make({
          live,
          carried: live ? this : { memory: undefined },
          seed: actions.seed,
        });
        if (live) this.#step = step;
        return (_index, type, payload) => {
          if (type !== DATA) return forwardEnd(actions, payload);
          const result = step(payload);
          if (result !== DROP) actions.emit(result);
        };
      },
      { kind, cold: true },
    );
  }

  /**
   * A line of steps that nothing else reads holds no diamond, so a value can be pushed straight down
   * it. Marking and pulling begin where the line forks or joins, if it ever does.
   */
  push(first: Link, input: unknown, cause: number): void {
    let link = first;
    let node = this as unknown as StepNode<unknown, unknown>;
    let value = input;
    for (;;) {
      // A step above has run user code, which may have done anything to this one.
      if (node.flags & STALE || node.closing || node.firstStep !== undefined) {
        mark(link.dep);
        return;
      }
      link.seen = link.dep.stamp;
      try {
        const step = node.#step as StepFunction<unknown, unknown>;
        value = step(value);
      } catch (error) {
        crashSoon(node, error);
        return;
      }
      if (!node.connected) return;
      if (value === DROP) {
        resolveBelow(node);
        return;
      }
      node.accept(value, cause);
      const next = node.subs;
      if (next === undefined || next.nextSub !== undefined || !(next.sub.flags & STEP)) break;
      link = next;
      node = next.sub as StepNode<unknown, unknown>;
    }
    engine.epoch++;
    deliver(node, value);
  }
}

function crashSoon(node: StepNode<unknown, unknown>, error: unknown): void {
  mark(node);
  attempt(() => node.crash(error));
}

/** Nothing below has changed, so marking is needed only for those who want to hear just that. */
function resolveBelow(node: Dependency): void {
  let link = node.subs;
  while (link !== undefined && link.nextSub === undefined) {
    const { sub } = link;
    if (sub.flags & VALUES_ONLY) return;
    if (!(sub.flags & STEP)) break;
    link = (sub as StepNode<unknown, unknown>).subs;
  }
  mark(node);
}

/** A lone subscriber with nobody ahead of it need not queue. */
function deliver(node: Dependency, value: unknown): void {
  const link = node.subs;
  const alone = link !== undefined && link.nextSub === undefined && nothingIsQueued();
  if (!alone || (link.sub.flags & (VALUES_ONLY | HELD)) !== VALUES_ONLY) {
    mark(node);
    return;
  }
  link.seen = node.stamp;
  try {
    (link.sub as Observer).next(value);
  } catch (error) {
    report(error);
  }
}
