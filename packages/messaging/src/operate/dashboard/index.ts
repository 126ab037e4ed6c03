export type { PipelineLike, QueueLike } from "../observe/subjects.js";
export { type Dashboard, type DashboardOptions, dashboard } from "./dashboard.js";
export {
  type DashboardServer,
  type ServeDashboardOptions,
  serveDashboard,
} from "./serveDashboard.js";
