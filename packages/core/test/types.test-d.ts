import { from } from "rxjs";
import { expectTypeOf, test } from "vitest";
import {
  combine,
  derived,
  effect,
  filter,
  fromObservable,
  fromTrigger,
  map,
  merge,
  of,
  pipe,
  producer,
  type Store,
  state,
  switchMap,
} from "../src/index.js";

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
