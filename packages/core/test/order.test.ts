import { EventEmitter } from "node:events";
import { describe, expect, test } from "vitest";
import {
  batch,
  combine,
  concatMap,
  DATA,
  derived,
  distinctUntilChanged,
  effect,
  filter,
  firstValueFrom,
  fromEvent,
  fromIter,
  fromTrigger,
  map,
  merge,
  mergeMap,
  of,
  operator,
  pipe,
  scan,
  state,
  subscribe,
  switchMap,
  take,
  takeUntil,
} from "../src/index.js";
import { forwarding, hear, sink } from "./helpers.js";

const same = (value) => value;
const triggers = (count) => Array.from({ length: count }, () => fromTrigger());

describe("nested flattening", () => {
  const nested = () =>
    pipe(
      of(1, 2),
      switchMap((n) => of(n)),
    );

  test.each([
    ["directly", same],
    ["behind a map", map(same)],
    ["behind a merge", merge],
    ["behind another flattening", mergeMap((n) => of(n))],
  ])("loses no value %s", (_name, before) => {
    const click = fromTrigger();
    const heard = hear(pipe(click, before, switchMap(nested)));
    click.fire(0);
    expect(heard).toEqual([1, 2]);
  });

  test("loses no value when subscribed from a batch, an effect or a listener", () => {
    const heard = [batch(() => hear(nested()))];
    const a = state(0);
    effect([a], () => void heard.push(hear(nested())));
    subscribe(a, () => heard.push(hear(nested())));
    a.set(1);
    expect(heard).toEqual(Array(4).fill([1, 2, "end"]));
  });

  test("loses no value when one change gives the outer store two", () => {
    const a = fromTrigger();
    const heard = hear(
      pipe(
        merge(a, map((n) => n * 10)(a)),
        switchMap((n) => of(n, -n)),
      ),
    );
    a.fire(1);
    expect(heard).toEqual([1, -1, 10, -10]);
  });

  test("a read in a batch does not wait for an endless inner store", async () => {
    function* naturals() {
      for (let n = 0; ; n++) yield n;
    }
    const a = fromTrigger();
    const first = firstValueFrom(
      pipe(
        a,
        concatMap(() => fromIter(naturals())),
        filter((n) => n === 2),
      ),
    );
    batch(() => {
      a.fire(1);
      a.fire(2);
      expect(a.get()).toBe(2);
    });
    expect(await first).toBe(2);
  });
});

describe("a new connection starts afresh", () => {
  test.each([
    ["map", map(same)],
    ["a chain", (input) => pipe(input, map(same), filter(Boolean), map(same))],
    ["merge", merge],
    ["take", take(1)],
    ["distinctUntilChanged", (input) => pipe(input, map(same), distinctUntilChanged())],
    ["an operator of your own", (input) => operator([input], forwarding(same))],
  ])("through %s, whether or not it was read meanwhile", async (_name, through) => {
    const socket = new EventEmitter();
    const replies = pipe(fromEvent(socket, "reply"), through);
    for (const [index, reply] of [1, 2, 2, 3].entries()) {
      const next = firstValueFrom(replies);
      expect(socket.listenerCount("reply")).toBe(1);
      socket.emit("reply", reply);
      expect(await next).toBe(reply);
      if (index % 2) expect(replies.get()).toBe(reply);
    }
  });

  test.each([hear, sink])("a derived store does not take the reset for a change (%#)", (listen) => {
    const socket = new EventEmitter();
    const replies = fromEvent(socket, "reply");
    const both = combine(
      replies,
      pipe(
        replies,
        scan((sum, n) => sum + n, 0),
      ),
    );
    const first = listen(both);
    socket.emit("reply", 5);
    first.stop();
    expect([listen(both), both.get()]).toEqual([[], [undefined, 0]]);
  });

  test("a filter's last value is not the present value of its next connection", async () => {
    const a = state(0);
    const evens = pipe(
      a,
      filter((n) => n % 2 === 0),
    );
    const heard = hear(evens);
    a.set(2);
    a.set(3);
    heard.stop();
    const next = firstValueFrom(evens);
    a.set(4);
    expect(await next).toBe(4);
  });

  test("an inner store that ends without a value gives none", () => {
    expect(
      hear(
        pipe(
          of(0),
          switchMap(() => pipe(of(1), takeUntil(of(0)))),
        ),
      ),
    ).toEqual(["end"]);
  });
});

describe("emissions in a batch", () => {
  const ownMerge = (...inputs) => operator(inputs, forwarding(same));

  test.each([
    ["operators of your own", (a, b, c) => ownMerge(ownMerge(a, b), c)],
    ["flattening into your own", (a, b, c) => ownMerge(switchMap((n) => of(n))(a), b, c)],
    ["merge", (a, b, c) => merge(merge(a, b), c)],
    ["flattening", (a, b, c) => merge(switchMap((n) => of(n))(a), b, mergeMap((n) => of(n))(c))],
    ["a derived store", (a, b, c) => merge(a, derived([b], same), c)],
    ["inner stores", (a, b, c) => mergeMap(same)(of(merge(b, a), c))],
  ])("keep their order through %s", (_name, join) => {
    const sources = triggers(3);
    const heard = hear(join(...sources));
    heard.length = 0;
    batch(() => {
      for (const [index, source] of sources.entries()) source.fire(index + 1);
    });
    expect(heard).toEqual([1, 2, 3]);
  });

  test("are one change where they meet in a derived store, whatever follows it", () => {
    const [a, b] = triggers(2);
    const heard = hear(
      pipe(
        combine(a, b),
        switchMap((pair) => of(pair)),
      ),
    );
    hear(
      pipe(
        a,
        switchMap((n) => of(n)),
      ),
    );
    batch(() => {
      a.fire(1);
      b.fire(2);
    });
    expect(heard).toEqual([[1, 2]]);
  });

  test("a read halfway costs merge no value of a state", () => {
    const [a, b] = [state(0), state(0)];
    const both = merge(a, b);
    const heard = hear(both);
    batch(() => {
      a.set(1);
      both.get();
      b.set(2);
    });
    expect(heard).toEqual([1, 2]);
  });

  test("what an operator emits in one go is flattened value by value", () => {
    const a = fromTrigger();
    const doubled = operator([a], ({ emit }) => (_index, type, n) => {
      if (type === DATA) [n, n + 1].forEach(emit);
    });
    const heard = hear(
      pipe(
        doubled,
        switchMap((n) => of(n, -n)),
      ),
    );
    batch(() => [1, 3].forEach((n) => void a.fire(n)));
    expect(heard).toEqual([1, -1, 2, -2, 3, -3, 4, -4]);
  });
});
