import type { IncomingMessage } from "node:http";
import { show } from "@millrace/internal";
import { reasonOf } from "../../shared/describe.js";
import type { WorkflowLike } from "../../shared/workflows.js";
import { HttpError } from "../HttpError.js";
import { badRequest, wholeIn } from "../views/query.js";
import { existingRun, runIn } from "../views/readWorkflow.js";
import { dataIn, parseData } from "./changes.js";

type RunChange = (
  workflow: WorkflowLike,
  query: URLSearchParams,
  request: IncomingMessage,
) => Promise<object>;

/** By path. */
export const RUN_CHANGES: Record<string, RunChange> = {
  async "/api/send"(workflow, query, request) {
    const [id, name] = [runIn(query), query.get("name")];
    if (!name) throw badRequest("name", name, "a message's name");
    const text = await dataIn(request);
    const value = text.trim() === "" ? undefined : parseData(text);
    await carryOut(workflow.send(id, name as never, value as never), id, "has finished");
    return { sent: true };
  },
  async "/api/cancel"(workflow, query) {
    const id = runIn(query);
    await carryOut(workflow.cancel(id, query.get("reason") || undefined), id, "has finished");
    return { cancelled: true };
  },
  async "/api/retry-run"(workflow, query) {
    // A step is given by its place, since the page has only the start of a long name.
    const [id, place] = [runIn(query), wholeIn(query, "step")];
    const step = place === undefined ? undefined : (await existingRun(workflow, id)).steps[place];
    if (place !== undefined && !step) throw badRequest("step", `${place}`, "one of the run's");
    await carryOut(workflow.retry(id, { from: step?.name }), id, "is not a failed one");
    return { retried: true };
  },
};

const STATUS_OF_CODE = new Map<unknown, number>([
  ["MILLRACE_NO_RUN", 404],
  ["MILLRACE_RUN_UNDONE", 409],
]);

/** Turns a workflow's refusal into an answer. */
async function carryOut(change: Promise<boolean>, id: string, whyNot: string): Promise<void> {
  const isDone = await change.catch((error) => {
    // A schema's own error, such as Zod's, has `issues`.
    const isBadInput = error instanceof TypeError || error?.issues;
    const status = isBadInput ? 400 : STATUS_OF_CODE.get(error?.code);
    throw status ? new HttpError(status, reasonOf(error)) : error;
  });
  if (!isDone) throw new HttpError(409, `Run ${show(id)} ${whyNot}`);
}
