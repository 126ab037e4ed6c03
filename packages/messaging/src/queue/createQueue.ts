import { aDuration, checkOptions, orInfinity } from "@millrace/internal";
import { asyncIf, type MaybePromise } from "../base/MaybePromise.js";
import type { QueueMode } from "../base/persistence.js";
import type { AddBatchOptions, AddOptions } from "./AddOptions.js";
import { JobAdder } from "./JobAdder.js";
import { editMethods } from "./methods/editMethods.js";
import { limitMethods } from "./methods/limitMethods.js";
import { Pause } from "./methods/Pause.js";
import { readMethods } from "./methods/readMethods.js";
import { scheduleMethods } from "./methods/scheduleMethods.js";
import type { JobQueue } from "./QueueApi.js";
import type { QueueOptions } from "./QueueOptions.js";
import { QueueRuntime } from "./QueueRuntime.js";
import { queueTopic } from "./queueTopic.js";
import type { Runner } from "./worker/Runner.js";

/** The public face of a queue. Its options' top level has been checked. */
export function createQueue<T, R>(
  name: string,
  caller: string,
  options: QueueOptions<T>,
  runner: Runner | undefined,
): JobQueue<T, R, QueueMode> {
  const runtime = new QueueRuntime(name, caller, options as QueueOptions);
  const { store, tracker } = runtime;
  const adder = new JobAdder(runtime, options);
  const pause = new Pause(runtime);

  function destroy(): MaybePromise<void> {
    const ended = runtime.destroy();
    return store.isAsync ? ended : undefined;
  }

  // A worker reports a failure to open by itself. Any other queue does at its first call.
  if (runner) runtime.attach(runner);
  else if (store.isAsync) (store.open() as Promise<void>).then(() => tracker.stores.update(), noop);

  return {
    name,
    get ready() {
      return Promise.resolve(store.isAsync ? store.open() : undefined);
    },
    get isPaused() {
      return pause.isPaused;
    },
    ...tracker.stores.counts,
    progress: tracker.stores.progress,
    inner: { topic: queueTopic({ runtime, runner }, adder, destroy) },
    add: asyncIf(store.isAsync, (data: T, given?: AddOptions) => adder.add(data, given)),
    addBatch: asyncIf(store.isAsync, (items: readonly T[], given?: AddBatchOptions<T>) =>
      adder.addBatch(items, given),
    ),
    ...editMethods(runtime, adder),
    ...readMethods<T, R>(runtime),
    ...limitMethods(runtime, pause),
    ...scheduleMethods(runtime, adder),
    on(event, listener) {
      runtime.checkUsable("on", true);
      return runtime.events.on(event, listener);
    },
    async close(closeOptions) {
      checkOptions(caller, closeOptions, { timeout: orInfinity(aDuration) });
      return runtime.close(closeOptions?.timeout ?? Infinity);
    },
    destroy,
  };
}

function noop(): void {}
