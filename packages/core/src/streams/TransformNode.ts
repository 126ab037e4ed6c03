import { engine } from "../graph/engine.js";
import { BLOCKED, STALE, TRANSFORM, VALUES_ONLY } from "../graph/flags.js";
import { collectError, nothingIsQueued, runCatching } from "../graph/flush.js";
import { mark } from "../graph/mark.js";
import type { Dependency, Link, Transform } from "../graph/node.js";
import { DATA } from "../protocol/messages.js";
import type { StoreWatcher } from "../protocol/StoreWatcher.js";
import type { StoreNode } from "../stores/storeNode.js";
import { OperatorNode } from "./OperatorNode.js";
import type { StreamOptions } from "./Stream.js";
import type { OperatorActions } from "./types.js";

/** What a transform function returns for a value that it drops. */
export const DROP: unique symbol = /* @__PURE__ */ Symbol();

type TransformFunction<A, B> = (value: A) => B | typeof DROP;

export interface TransformContext<B> {
  /** False in a dry run. */
  readonly live: boolean;
  /** What the transform carries from value to value. Kept here, it goes back when a batch is undone. */
  readonly carried: { accumulator: unknown };
  seed(value: B): void;
}

/** Makes the transform function for one connection or dry run. */
export type MakeTransform<A, B> = (context: TransformContext<B>) => TransformFunction<A, B>;

export function forwardEnd({ complete, error }: OperatorActions<never>, payload: unknown): void {
  if (payload === undefined) complete();
  else error(payload);
}

/** An operator with one input and at most one output for each value: `map`, `filter` and their like. */
export class TransformNode<A, B> extends OperatorNode<B> implements Transform {
  #transform: TransformFunction<A, B> | undefined;

  constructor(options: StreamOptions<B>, input: StoreNode<A>, make: MakeTransform<A, B>) {
    super(
      // `push` has no place for `equals`, which may drop a value or throw.
      options.equals ? 0 : TRANSFORM,
      [input as StoreNode],
      (actions, live) => {
        const transform = make({
          live,
          carried: live ? this : { accumulator: undefined },
          seed: actions.seed,
        });
        if (live) this.#transform = transform;
        return (_index, type, payload) => {
          if (type !== DATA) return forwardEnd(actions, payload);
          const result = transform(payload);
          if (result !== DROP) actions.emit(result);
        };
      },
      options,
    );
  }

  /**
   * A line of transforms that nothing else reads holds no diamond, so a value can be pushed straight down
   * it. Marking and pulling begin where the line forks or joins, if it ever does.
   */
  push(first: Link, input: unknown, cause: number): void {
    let link = first;
    let node = this as unknown as TransformNode<unknown, unknown>;
    let value = input;
    for (;;) {
      // A transform above has run user code, which may have done anything to this one.
      if (node.flags & STALE || node.closing || node.firstPending !== undefined) {
        mark(link.dep);
        return;
      }
      link.seen = link.dep.stamp;
      try {
        const transform = node.#transform as TransformFunction<unknown, unknown>;
        value = transform(value);
      } catch (error) {
        endWithThrownError(node, error);
        return;
      }
      if (!node.connected) return;
      if (value === DROP) {
        markUnchanged(node);
        return;
      }
      node.accept(value, cause);
      const next = node.subs;
      if (next === undefined || next.nextSub !== undefined || !(next.sub.flags & TRANSFORM)) break;
      link = next;
      node = next.sub as TransformNode<unknown, unknown>;
    }
    engine.epoch++;
    deliver(node, value);
  }
}

/** Apart from `push`, whose loop would otherwise allocate a scope for this closure at each turn. */
function endWithThrownError(node: TransformNode<unknown, unknown>, error: unknown): void {
  mark(node);
  runCatching(() => node.throwInto(error));
}

/** Nothing below has changed, so marking is needed only for those who want to hear just that. */
function markUnchanged(node: Dependency): void {
  let link = node.subs;
  while (link !== undefined && link.nextSub === undefined) {
    const { sub } = link;
    if (sub.flags & VALUES_ONLY) return;
    if (!(sub.flags & TRANSFORM)) break;
    link = (sub as TransformNode<unknown, unknown>).subs;
  }
  mark(node);
}

/** A lone subscriber with nobody ahead of it need not queue. */
function deliver(node: Dependency, value: unknown): void {
  const link = node.subs;
  const alone = link !== undefined && link.nextSub === undefined && nothingIsQueued();
  if (!alone || (link.sub.flags & (VALUES_ONLY | BLOCKED)) !== VALUES_ONLY) {
    mark(node);
    return;
  }
  link.seen = node.stamp;
  try {
    (link.sub as StoreWatcher).next(value);
  } catch (error) {
    collectError(error);
  }
}
