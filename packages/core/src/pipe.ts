import { aFunction, aStore, check } from "@millrace/internal";
import type { Store } from "./store.js";

type Step<In, Out> = (input: In) => Out;

/** Passes a store through operators, left to right. The result has the last one's own type. */
export function pipe<A extends Store<unknown>>(store: A): A;
export function pipe<A extends Store<unknown>, B>(store: A, b: Step<A, B>): B;
export function pipe<A extends Store<unknown>, B, C>(store: A, b: Step<A, B>, c: Step<B, C>): C;
export function pipe<A extends Store<unknown>, B, C, D>(
  store: A,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
): D;
export function pipe<A extends Store<unknown>, B, C, D, E>(
  store: A,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
): E;
export function pipe<A extends Store<unknown>, B, C, D, E, F>(
  store: A,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
): F;
export function pipe<A extends Store<unknown>, B, C, D, E, F, G>(
  store: A,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
  g: Step<F, G>,
): G;
export function pipe<A extends Store<unknown>, B, C, D, E, F, G, H>(
  store: A,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
  g: Step<F, G>,
  h: Step<G, H>,
): H;
export function pipe<A extends Store<unknown>, B, C, D, E, F, G, H, I>(
  store: A,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
  g: Step<F, G>,
  h: Step<G, H>,
  i: Step<H, I>,
): I;
export function pipe<A extends Store<unknown>, B, C, D, E, F, G, H, I, J>(
  store: A,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
  g: Step<F, G>,
  h: Step<G, H>,
  i: Step<H, I>,
  j: Step<I, J>,
): J;
export function pipe<T>(store: Store<T>, ...operators: Step<Store<T>, Store<T>>[]): Store<T>;
export function pipe(store: unknown, ...operators: Step<never, unknown>[]): unknown {
  check("pipe", "store", store, aStore);
  return operators.reduce((input, operator, index) => {
    check("pipe", `operator ${index + 1}`, operator, aFunction);
    return operator(input as never);
  }, store);
}
