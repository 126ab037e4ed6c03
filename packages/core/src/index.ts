export { type InspectedGraph, type InspectedNode, inspect } from "./inspect.js";
export { firstValueFrom, toAsyncIter } from "./interop/async.js";
export {
  fromCallbag,
  fromObservable,
  type Observable,
  toObservable,
} from "./interop/streamLibraries.js";
export {
  type ExternalStore,
  type ServerExternalStore,
  toExternalStore,
  type WritableExternalStore,
} from "./interop/toExternalStore.js";
export { bufferCount, pairwise, reduce, toArray } from "./operators/collecting.js";
export { combine, concat, merge, startWith, withLatestFrom } from "./operators/combining.js";
export { concatMap, exhaustMap, flat, mergeMap, switchMap } from "./operators/flattening.js";
export { operator } from "./operators/operator.js";
export { rescue, retry } from "./operators/recovering.js";
export { skip, take, takeUntil, takeWhile } from "./operators/slicing.js";
export { bufferTime, debounce, delay, throttle, timeout } from "./operators/timed.js";
export { distinctUntilChanged, filter, map, scan, tap } from "./operators/transforming.js";
export { pipe } from "./pipe.js";
export { DATA, DIRTY, END, RESOLVED, START, STATE } from "./protocol/messages.js";
export {
  type LogEntry,
  type LogEvent,
  type ReactiveLog,
  type ReactiveLogOptions,
  reactiveLog,
} from "./reactiveLog.js";
export { fromAsyncIter, fromPromise, fromTimer, interval } from "./sources/async.js";
export { fromEvent, fromTrigger, type Trigger } from "./sources/events.js";
export { fromIter, of } from "./sources/sync.js";
export type { Callbag, Get, Store, StoreOperator, StoreOptions, WritableStore } from "./store.js";
export { batch } from "./stores/batch.js";
export { derived } from "./stores/derived.js";
export { effect } from "./stores/effect.js";
export { state } from "./stores/state.js";
export {
  type ProducerStore,
  producer,
} from "./streams/producer.js";
export { type SubscribeOptions, type Subscription, subscribe } from "./streams/subscribe.js";
export type {
  Actions,
  OperatorActions,
  OperatorHandler,
  OperatorOpts,
  ProducerActions,
  ProducerFn,
  ProducerOptions,
  ProducerOpts,
  Signal,
  SourceOptions,
} from "./streams/types.js";
