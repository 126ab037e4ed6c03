import { check, isStore, type Rule, withMethods } from "@millrace/internal";
import { portOf } from "../../queue/QueuePort.js";
import type { PipelineLike } from "./pipelines.js";
import type { QueueLike } from "./queues.js";

export const aQueue: Rule = {
  allowed: "a queue made by jobQueue or batchQueue",
  test(value) {
    const topic = (value as Partial<QueueLike> | undefined)?.inner?.topic;
    return Boolean(topic && portOf(topic));
  },
};

const hasPipelineMethods = /* @__PURE__ */ withMethods("", "inspect", "listRuns", "getRun");

export const aPipeline: Rule = {
  allowed: "a pipeline made by pipeline",
  test(value) {
    if (!hasPipelineMethods.test(value)) return false;
    const { log, runs, error } = value as Partial<PipelineLike>;
    return [log?.events, runs, error].every(isStore);
  },
};

export const aWorkflow: Rule = /* @__PURE__ */ withMethods(
  "a workflow made by workflow or openWorkflow",
  "listRuns",
  "getRun",
  "send",
  "cancel",
  "retry",
  "on",
);

export function checkEach(caller: string, name: string, items: readonly unknown[], rule: Rule) {
  for (const [index, item] of items.entries()) check(caller, `${name}[${index}]`, item, rule);
}
