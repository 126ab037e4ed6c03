// Random trees of operators, built here and in RxJS 7, and put through the same script. Where a tree
// is kept from some shape, that is a row of "Coming from RxJS" in docs/reference/streams.md.
import fc from "fast-check";
import * as rx from "rxjs";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import * as core from "../src/index.js";

const hash = (value) => [...`${value}`].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
const accepts = (n) => (value) => (hash(value) + n) % 3 !== 0;
const brief = (value) => `${value}`.slice(-24);
const add = (total, value) => brief(`${total}+${value}`);
const failOn = (n) => (value) => {
  if (!accepts(n)(value)) throw new Error(`threw at ${value}`);
  return value;
};
const twice = (ms) => (attempt) => (attempt < 2 ? ms : null);

// Each gives [ours, theirs]. `n` is from 0 to 3, and `ms` differs from node to node.
const sources = {
  of: ({ n, id }) => {
    const values = Array.from({ length: n }, (_, index) => `${id}.${index}`);
    return [core.of(...values), rx.of(...values)];
  },
  burst: ({ n, id }) => {
    const values = Array.from({ length: n }, (_, index) => `${id}.${index}`);
    const theirs = rx.concat(values, n % 2 ? rx.throwError(() => new Error(id)) : rx.NEVER);
    return [core.fromObservable(theirs), theirs];
  },
  timer: ({ ms }) => [core.fromTimer(ms), rx.timer(ms)],
  interval: ({ ms }) => [core.take(3)(core.interval(ms)), rx.interval(ms).pipe(rx.take(3))],
};
const ownHotSources = {
  producer() {
    const source = core.producer();
    return { ...source, next: source.emit };
  },
  state() {
    const source = core.state("");
    return { ...core.map((value) => value)(source), next: (value) => source.set(value) };
  },
};
const both = (name, ...args) => [core, rx].map((lib) => lib[name](...args));
const unary = {
  map: ({ id }) => both("map", (value) => brief(`${id}(${value})`)),
  throwing: ({ n }) => both("map", failOn(n)),
  filter: ({ n }) => both("filter", accepts(n)),
  tap: () => both("tap", () => {}),
  scan: () => both("scan", add, "0"),
  take: ({ n }) => both("take", n + 1),
  skip: ({ n }) => both("skip", n),
  takeWhile: ({ n }) => [
    core.takeWhile(accepts(n), { inclusive: n > 1 }),
    rx.takeWhile(accepts(n), n > 1),
  ],
  distinctUntilChanged: () => both("distinctUntilChanged", (a, b) => hash(a) % 2 === hash(b) % 2),
  pairwise: () => both("pairwise"),
  bufferCount: ({ n }) => both("bufferCount", n + 1),
  reduce: () => both("reduce", add, "0"),
  toArray: () => both("toArray"),
  startWith: ({ n, id }) => both("startWith", ...[`${id}a`, `${id}b`].slice(n % 2)),
  debounce: ({ ms }) => [core.debounce(ms), rx.debounceTime(ms)],
  throttle: ({ ms }) => [core.throttle(ms), rx.throttleTime(ms)],
  delay: ({ ms }) => both("delay", ms),
  timeout: ({ ms }) => both("timeout", ms * 2),
  bufferTime: ({ ms }) => both("bufferTime", ms * 3),
  retry: ({ n }) => both("retry", n),
  backoff: ({ ms }) => [core.retry(twice(ms)), rx.retry({ count: 2, delay: ms })],
  // Not in RxJS's words: the same store twice, one connection after the other.
  repeat: () => [(input) => core.concat(input, input), rx.repeat(2)],
};
const joins = {
  merge: (lib, a, b) => lib.merge(a, b),
  concat: (lib, a, b) => lib.concat(a, b),
  takeUntil: (lib, a, b) => lib.takeUntil(b)(a),
  withLatestFrom: (lib, a, b) => lib.withLatestFrom(b)(a),
  rescue: (lib, a, b) => (lib.rescue ?? lib.catchError)(() => b)(a),
  combine: (lib, a, b) =>
    lib === core
      ? core.map(String)(core.combine(a, b))
      : rx
          .merge(
            a.pipe(rx.map((value) => ({ a: value }))),
            b.pipe(rx.map((value) => ({ b: value }))),
          )
          .pipe(
            rx.scan((latest, change) => ({ ...latest, ...change }), {}),
            rx.map((latest) => String([latest.a, latest.b])),
          ),
};
const flatteners = ["switchMap", "concatMap", "exhaustMap", "mergeMap"];

/** An input that has ended for good is heard ahead of its turn, so a bare producer never ends. */
const mayEnd = ({ op, n }) => op === "subject" || (op === "producer" && n < 2);

const OURS = 0;
const THEIRS = 1;

/**
 * One side's tree. The context of a node says whether its present value would be used (`read`), whether
 * it is subscribed in the course of a change (`late`, `again`), and whether it feeds `combine`.
 */
class Side {
  hot = new Map();

  constructor(side) {
    this.side = side;
    this.lib = side === OURS ? core : rx;
  }

  /** RxJS has no present values, so ours are hidden where they would be used. */
  hidden(store, { read }) {
    return read && this.side === OURS ? core.startWith()(store) : store;
  }

  hotSource(node) {
    if (!this.hot.has(node.id)) {
      const own = this.side === OURS && ownHotSources[node.op];
      this.hot.set(node.id, own ? own() : new rx.Subject());
    }
    return this.hot.get(node.id);
  }

  build(node, context) {
    const { op, inputs } = node;
    const { lib, side } = this;
    const child = (index) => this.build(inputs[index], contextOf(node, index, context));
    if (op in ownHotSources)
      return this.hidden(this.hotSource(node), { read: context.read || mayEnd(node) });
    if (op === "subject")
      return side === OURS ? core.fromObservable(this.hotSource(node)) : this.hotSource(node);
    if (op in sources) return sources[op](node)[side];
    if (op === "startWith" && context.combined) return child(0);
    if (op in unary) {
      const store = unary[op](node)[side](child(0));
      return op === "scan" ? this.hidden(store, context) : store;
    }
    if (op in joins) {
      const store = joins[op](lib, child(0), child(1));
      return op === "combine" || op === "withLatestFrom" ? this.hidden(store, context) : store;
    }
    // Inner stores that are open at once would share a connection.
    const reused = node.n % 2 && op !== "mergeMap" && child(1);
    const tagged = (value) => lib.map((inner) => brief(`${value}>${inner}`))(child(1));
    return lib[op]((value) => reused || tagged(value))(child(0));
  }
}

function contextOf({ op }, index, outer) {
  const inner = index === 1 && (op === "rescue" || flatteners.includes(op));
  const reads =
    op === "distinctUntilChanged" || op === "combine" || (op === "withLatestFrom" && index === 1);
  return {
    read: outer.read || inner || reads,
    late: outer.late || inner || op === "repeat" || (op === "concat" && index === 1),
    again: outer.again || op === "retry" || op === "backoff",
    combined: outer.combined || op === "combine",
  };
}

/** Numbers the nodes, and lists the hot sources with whether a batch may hold their values. */
function label(tree) {
  const hot = [];
  let count = 0;
  const visit = (spec, context) => {
    count++;
    // Far from any small multiple of one another, so that no two timers are due together.
    const ms = Math.round(100_000 * (1 + ((Math.sqrt(count + 0.3) * 7) % 3)));
    const node = { ...spec, id: `n${count}`, ms };
    node.inputs = spec.inputs?.map((input, index) => visit(input, contextOf(spec, index, context)));
    const batchable =
      !context.late && !context.combined && !(context.again && spec.op === "subject");
    if (spec.op === "state") hot.push({ node, batchable: false });
    else if (spec.op === "producer" || spec.op === "subject") hot.push({ node, batchable });
    return node;
  };
  return { root: visit(tree, {}), hot };
}

function play(which, tree, script) {
  const { root, hot } = label(tree);
  const side = new Side(which);
  const store = side.build(root, {});
  const log = [];
  const next = (value) => log.push(`${value}`);
  const complete = () => log.push("end");
  const error = ({ name, message }) =>
    log.push(name === "TimeoutError" ? name : `error ${message}`);
  const connect = () =>
    which === OURS
      ? core.subscribe(store, next, { onEnd: complete, onError: error })
      : store.subscribe({ next, complete, error });
  let values = 0;
  const send = (among, { source, message }) => {
    if (among.length === 0) return;
    const { node } = among[source % among.length];
    const target = side.hotSource(node);
    if (message === "next" || !mayEnd(node)) target.next(`v${++values}`);
    else if (message === "complete") target.complete();
    else target.error(new Error("sent"));
  };
  const batch = which === OURS ? core.batch : (fn) => fn();
  const batchable = hot.filter((source) => source.batchable);

  let subscription = connect();
  for (const step of script) {
    log.push(`-- ${step.do}`);
    if (step.do === "send") send(hot, step);
    else if (step.do === "wait") vi.advanceTimersByTime(step.ms);
    else if (step.do === "batch") {
      batch(() => {
        for (const each of step.sends) {
          send(batchable, each);
          if (each.read && which === OURS) read(store);
        }
      });
    } else {
      (step.batched ? batch : (fn) => fn())(() => {
        subscription.unsubscribe();
        subscription = connect();
      });
    }
  }
  subscription.unsubscribe();
  return { log, timersLeft: vi.getTimerCount() };
}

function read(store) {
  try {
    store.get();
  } catch (error) {
    if (!error.message.startsWith("threw at")) throw error;
  }
}

const n = fc.nat(3);
const nodeOf = (names, ...inputs) =>
  fc.record(
    { op: fc.constantFrom(...names), n, inputs: fc.tuple(...inputs) },
    { noNullPrototype: true },
  );
const leaf = nodeOf([...Object.keys(sources), "of", "producer", "producer", "subject", "state"]);
const treeOf = (depth) => {
  if (depth === 0) return leaf;
  const below = treeOf(depth - 1);
  return fc.oneof(
    { withCrossShrink: true },
    { weight: 1, arbitrary: leaf },
    { weight: 4, arbitrary: nodeOf(Object.keys(unary), below) },
    { weight: 2, arbitrary: nodeOf(["merge", "merge", ...Object.keys(joins)], below, below) },
    { weight: 2, arbitrary: nodeOf(flatteners, below, below) },
  );
};
const sending = {
  source: fc.nat(7),
  message: fc.constantFrom(...Array(10).fill("next"), "complete", "error"),
};
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ do: fc.constant("send"), ...sending }) },
  {
    weight: 3,
    arbitrary: fc.record({ do: fc.constant("wait"), ms: fc.constantFrom(70_001, 330_007) }),
  },
  {
    weight: 2,
    arbitrary: fc.record({
      do: fc.constant("batch"),
      sends: fc.array(fc.record({ ...sending, read: fc.constantFrom(false, false, false, true) }), {
        maxLength: 5,
      }),
    }),
  },
  { weight: 1, arbitrary: fc.record({ do: fc.constant("resubscribe"), batched: fc.boolean() }) },
);

beforeEach(() => void vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test("random trees of operators give what RxJS gives", () => {
  fc.assert(
    fc.property(treeOf(4), fc.array(step, { maxLength: 14, size: "max" }), (tree, script) => {
      expect(play(OURS, tree, script)).toEqual(play(THEIRS, tree, script));
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 3000) },
  );
});
