import { anObject, anything, check, checkOptions, invalid, type Rules } from "@millrace/internal";
import { andThen, type MaybePromise } from "../../base/MaybePromise.js";
import type { QueueMode } from "../../base/persistence.js";
import { addRules, timeOf } from "../AddOptions.js";
import { type BulkEdit, editAll, editJobs } from "../bulkEdits.js";
import type { JobAdder } from "../JobAdder.js";
import type { JobFilter } from "../JobSearch.js";
import type { JobQueue, JobUpdate } from "../QueueApi.js";
import type { QueueRuntime } from "../QueueRuntime.js";
import type { JobRef } from "../watch/JobWatchers.js";
import { editBySeq, queueMethod } from "./queueMethod.js";
import { filterRules } from "./readMethods.js";

type EditMethods<T> = Pick<
  JobQueue<T, unknown, QueueMode>,
  "remove" | "retry" | "update" | "removeAll" | "retryAll" | "promoteAll"
>;

export function editMethods<T>(runtime: QueueRuntime, adder: JobAdder<T>): EditMethods<T> {
  const { caller, store } = runtime;
  const updateRules: Rules<JobUpdate<T>> = {
    data: anything,
    priority: addRules.priority,
    runAt: addRules.runAt,
  };

  const editOne = (edit: BulkEdit) =>
    queueMethod(runtime, edit, (job: JobRef) =>
      editBySeq(runtime, job, (seq) =>
        andThen(editJobs(runtime, edit, [seq]), (edited) => edited.length > 0),
      ),
    );

  function update(job: JobRef, changes: JobUpdate<T>): MaybePromise<boolean> {
    check(caller, "changes", changes, anObject);
    checkOptions(caller, changes, updateRules);
    const { data, priority, runAt } = changes;
    const edit = {
      data: data === undefined ? undefined : { payload: adder.pack(data) },
      // Adding 0 makes -0 into 0, so that it is stored alike everywhere.
      priority: priority === undefined ? undefined : priority + 0,
      runAt: timeOf(runAt),
    };
    return editBySeq(runtime, job, (seq) =>
      andThen(store.update(seq, edit), (wasChanged) => {
        if (wasChanged) runtime.edited([]);
        return wasChanged;
      }),
    );
  }

  const editMatching = (edit: BulkEdit) => async (filter?: JobFilter) => {
    runtime.checkUsable(`${edit}All`);
    checkOptions(caller, filter, filterRules, "filter.");
    if (edit === "remove" && filter?.status === undefined) {
      throw invalid(
        caller,
        "filter.status",
        undefined,
        `${filterRules.status.allowed}, since removeAll needs one`,
      );
    }
    return editAll(runtime, edit, { ...filter });
  };

  return {
    remove: editOne("remove"),
    retry: editOne("retry"),
    update: queueMethod(runtime, "update", update),
    removeAll: editMatching("remove"),
    retryAll: editMatching("retry"),
    promoteAll: editMatching("promote"),
  };
}
