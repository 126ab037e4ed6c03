export type {
  ListWorkflowRunsOptions,
  SendOptions,
  StartOptions,
  Workflow,
  WorkflowOptions,
  WorkflowRun,
  WorkflowRuns,
  WorkflowStepOptions,
  WorkflowWorker,
  WorkOptions,
} from "./WorkflowApi.js";
export type {
  RunRef,
  WorkflowReport,
  WorkflowStatus,
  WorkflowStep,
  WorkflowStepEvent,
  WorkflowSummary,
} from "./WorkflowReport.js";
export { openWorkflow, workflow, workflowNames } from "./workflow.js";
