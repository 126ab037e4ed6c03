import { subscribe } from "@millrace/core";
import type { PipelineLike, StepEventLike } from "./subjects.js";

/** Returns the function that unsubscribes. */
export function onStepEvent(
  pipeline: PipelineLike,
  listener: (event: StepEventLike) => void,
): () => void {
  const subscription = subscribe(pipeline.log.events, (change) => {
    if (change?.type === "append" && change.value) listener(change.value);
  });
  return () => subscription.unsubscribe();
}
