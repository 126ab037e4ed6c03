import { aWholeNumber, check } from "@millrace/internal";
import { type Answer, andThen } from "../shared/Answer.js";
import type { StoredJob } from "../store/JobStore.js";
import type { Engine } from "./Engine.js";

export const aSeq = /* @__PURE__ */ aWholeNumber(0);

/** Makes a queue's method: refused once the queue has ended, and never throwing where it could reject. */
export function method<Arguments extends unknown[], Value>(
  engine: Engine,
  name: string,
  body: (...values: Arguments) => Answer<Value>,
  onlyReads = false,
): (...values: Arguments) => Answer<Value> {
  const checked = (...values: Arguments): Answer<Value> => {
    engine.checkUsable(name, onlyReads);
    return body(...values);
  };
  return engine.store.isAsync ? async (...values) => checked(...values) : checked;
}

export function readJob(engine: Engine, seq: number): Answer<StoredJob | undefined> {
  check(engine.caller, "seq", seq, aSeq);
  return andThen(engine.store.get([seq]), (jobs) => jobs[0]);
}
