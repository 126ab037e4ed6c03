export { type InspectedGraph, type InspectedNode, inspect } from "./inspect/inspect.js";
export { firstValueFrom } from "./interop/firstValueFrom.js";
export { fromCallbag } from "./interop/fromCallbag.js";
export { fromObservable, type Observable, toObservable } from "./interop/observable.js";
export { toAsyncIter } from "./interop/toAsyncIter.js";
export { type ExternalStore, toExternalStore } from "./interop/toExternalStore.js";
export {
  type LogEntry,
  type LogEvent,
  type ReactiveLog,
  type ReactiveLogOptions,
  reactiveLog,
} from "./log/reactiveLog.js";
export { concatMap, exhaustMap, flat, mergeMap, switchMap } from "./operators/flatten.js";
export { combine, merge } from "./operators/joins.js";
export { skip, take, takeUntil } from "./operators/limits.js";
export { debounce, throttle } from "./operators/timed.js";
export { distinctUntilChanged, filter, map, scan, tap } from "./operators/values.js";
export { pipe } from "./pipe.js";
export { DATA, DIRTY, END, RESOLVED, START, STATE } from "./protocol/messages.js";
export { fromAsyncIter, fromPromise } from "./sources/async.js";
export { fromEvent } from "./sources/fromEvent.js";
export { fromTrigger, type Trigger } from "./sources/fromTrigger.js";
export { fromIter, of } from "./sources/sync.js";
export { fromTimer, interval } from "./sources/time.js";
export type { Callbag, Get, Store, StoreOperator, StoreOptions, WritableStore } from "./store.js";
export { batch } from "./stores/batch.js";
export { derived } from "./stores/derived.js";
export { effect } from "./stores/effect.js";
export { state } from "./stores/state.js";
export { type OperatorActions, type OperatorHandler, operator } from "./streams/operator.js";
export {
  type ProducerActions,
  type ProducerOptions,
  type ProducerStore,
  producer,
} from "./streams/producer.js";
export { type SubscribeOptions, type Subscription, subscribe } from "./streams/subscribe.js";
