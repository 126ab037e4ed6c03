import { from } from "rxjs";
import type { Readable, Writable } from "svelte/store";
import { expectTypeOf, test } from "vitest";
import type { Ref } from "vue";
import {
  type Actions,
  bufferCount,
  combine,
  concat,
  DIRTY,
  derived,
  type ExternalStore,
  effect,
  filter,
  flat,
  fromObservable,
  fromPromise,
  fromTrigger,
  type LogEntry,
  map,
  merge,
  type OperatorOpts,
  of,
  operator,
  type ProducerFn,
  type ProducerOpts,
  pairwise,
  pipe,
  producer,
  reactiveLog,
  reduce,
  rescue,
  retry,
  type Signal,
  type SourceOptions,
  type Store,
  startWith,
  state,
  switchMap,
  takeWhile,
  timeout,
  toArray,
  toExternalStore,
  withLatestFrom,
} from "../src/index.js";
import { useStore } from "../src/interop/react/index.js";
import { toSvelteStore } from "../src/interop/svelte/index.js";
import { useStore as useRef } from "../src/interop/vue/index.js";

const count = state(0);
const label = state("a");

test("derived and effect infer their inputs", () => {
  expectTypeOf(derived([count, label], (n, text) => text.repeat(n))).toEqualTypeOf<Store<string>>();
  expectTypeOf(derived((get) => get(count) > 0)).toEqualTypeOf<Store<boolean>>();
  // @ts-expect-error: the first value is a number
  effect([count], (text: string) => text);
});

test("pipe infers each step, and keeps the last one's own type", () => {
  const lengths = pipe(
    label,
    filter((text) => text !== ""),
    map((text) => text.length),
  );
  expectTypeOf(lengths).toEqualTypeOf<Store<number>>();
  expectTypeOf(pipe(count, (input) => ({ ...input, meta: label })).meta).toEqualTypeOf(label);
});

test("switchMap may be undefined, unless it has initial", () => {
  expectTypeOf(
    pipe(
      count,
      switchMap((n) => of(`${n}`)),
    ),
  ).toEqualTypeOf<Store<string | undefined>>();
  expectTypeOf(
    pipe(
      count,
      switchMap(async (n) => `${n}`, { initial: "" }),
    ),
  ).toEqualTypeOf<Store<string>>();
});

test("sources and joins", () => {
  expectTypeOf(combine(count, label)).toEqualTypeOf<Store<[number, string]>>();
  expectTypeOf(merge(count, label)).toEqualTypeOf<Store<number | string>>();
  expectTypeOf(producer(undefined, { initial: 1 }).emit).parameters.toEqualTypeOf<[number]>();
  expectTypeOf(fromObservable(from([1]))).toEqualTypeOf<Store<number>>();
  fromTrigger().fire();
  // @ts-expect-error: this trigger needs a value
  fromTrigger<number>().fire();
});

test("operators that recover, combine and collect", () => {
  expectTypeOf(
    pipe(
      count,
      retry(2),
      timeout(5),
      rescue(() => of("none")),
    ),
  ).toEqualTypeOf<Store<number | string>>();
  expectTypeOf(pipe(count, startWith(null))).toEqualTypeOf<Store<number | null>>();
  expectTypeOf(pipe(count, startWith(1), pairwise())).toEqualTypeOf<Store<[number, number]>>();
  expectTypeOf(pipe(count, withLatestFrom(label))).toEqualTypeOf<Store<[number, string]>>();
  expectTypeOf(pipe(count, bufferCount(2), toArray())).toEqualTypeOf<Store<number[][]>>();
  expectTypeOf(
    pipe(
      count,
      reduce((text, n) => text + n, ""),
    ),
  ).toEqualTypeOf<Store<string>>();
  expectTypeOf(
    pipe(
      concat(count, label),
      takeWhile((value) => typeof value === "number"),
    ),
  ).toEqualTypeOf<Store<number>>();
});

test("options are typed, and a source can still be given to an array's map", () => {
  expectTypeOf(
    pipe(
      count,
      map((n) => ({ n }), { equals: (a, b) => a.n === b.n }),
    ),
  ).toEqualTypeOf<Store<{ n: number }>>();
  expectTypeOf([Promise.resolve(1)].map(fromPromise)).toEqualTypeOf<Store<number>[]>();
  expectTypeOf(Array.from([Promise.resolve(1)], fromPromise)).toEqualTypeOf<Store<number>[]>();
  expectTypeOf(["a"].map(flat<number>)).toEqualTypeOf<ReturnType<typeof flat<number>>[]>();
  const wrapped = (...args: Parameters<typeof fromPromise<number>>) => fromPromise(...args);
  expectTypeOf(wrapped).returns.toEqualTypeOf<Store<number>>();
  // @ts-expect-error: no such option
  filter(Boolean, { equal: Object.is });
});

test("the types of producers, operators and logs", () => {
  const shared: SourceOptions<number> = { initial: 1, resubscribable: true };
  const signal: Signal = DIRTY;
  const fn: ProducerFn<number> = (actions) => actions.signal(signal);
  const init = (actions: Actions<number>) => () => actions.seed(1);
  expectTypeOf(producer(fn, shared satisfies ProducerOpts<number>).get()).toBeNumber();
  expectTypeOf(operator([count], init, shared satisfies OperatorOpts<number>).get()).toBeNumber();
  expectTypeOf(reactiveLog<string>().tail(2)).toEqualTypeOf<Store<LogEntry<string>[]>>();
});

test("framework bindings are writable only for a writable store", () => {
  const double = derived([count], (n) => n * 2);
  expectTypeOf(useStore(count, (n) => `${n}`)).toBeString();
  expectTypeOf(useRef(count)).toEqualTypeOf<Ref<number>>();
  expectTypeOf(useRef(double)).toEqualTypeOf<Readonly<Ref<number>>>();
  expectTypeOf(toSvelteStore(count)).toExtend<Writable<number>>();
  expectTypeOf(toSvelteStore(double)).toExtend<Readable<number>>();
  expectTypeOf(toSvelteStore(double)).not.toHaveProperty("set");
  expectTypeOf({ subscribe: () => () => {}, getSnapshot: () => 1 }).toExtend<
    ExternalStore<number>
  >();
});

test("toExternalStore keeps the value's type as a callback, and writes only to what is writable", () => {
  const [writable] = [state(1)].map(toExternalStore);
  expectTypeOf(writable?.getSnapshot()).toEqualTypeOf<number | undefined>();
  expectTypeOf(toExternalStore(state(1)).set).toEqualTypeOf<(value: number) => void>();
  expectTypeOf(toExternalStore(derived(() => 1))).not.toHaveProperty("set");
  expectTypeOf(toExternalStore<number>(state(1))).toExtend<ExternalStore<number>>();
});
