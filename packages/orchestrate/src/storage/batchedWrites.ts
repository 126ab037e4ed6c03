import { batched } from "../base/batched.js";
import { isFinished, type Ownership, type RunState, type RunStore } from "./RunStore.js";

/**
 * One of the writes that every run makes. It succeeds unless the id is taken or the ownership lost.
 */
export type RunWrite =
  | {
      readonly kind: "create";
      readonly ownership: Ownership;
      readonly request: string;
      readonly details: string | undefined;
    }
  | {
      readonly kind: "append";
      readonly ownership: Ownership;
      readonly position: number;
      readonly entry: string;
    }
  | ({
      readonly kind: "update";
      readonly ownership: Ownership;
      readonly isFinished: boolean;
    } & RunState);

/** Gathers the writes of concurrent runs, so that they share one commit. */
export function batchedWrites(
  writeAll: (writes: readonly RunWrite[]) => Promise<readonly boolean[]> | readonly boolean[],
  isFaultOfOneWrite?: (error: unknown) => boolean,
): Pick<RunStore, "create" | "append" | "update"> {
  const submit = batched(writeAll, isFaultOfOneWrite);
  return {
    create: (ownership, request, details) =>
      submit({ kind: "create", ownership, request, details }, request.length),
    append: (ownership, position, entry) =>
      submit({ kind: "append", ownership, position, entry }, entry.length),
    update: (ownership, state) =>
      submit(
        { kind: "update", ownership, isFinished: isFinished(state.status), ...state },
        (state.output ?? state.failure ?? "").length,
      ),
  };
}
