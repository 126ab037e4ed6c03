export type { PipelineLike } from "../shared/pipelines.js";
export type { QueueLike } from "../shared/queues.js";
export type { WorkflowLike } from "../shared/workflows.js";
export { type Dashboard, type DashboardOptions, dashboard } from "./dashboard.js";
export {
  type DashboardServer,
  type ServeDashboardOptions,
  serveDashboard,
} from "./serveDashboard.js";
