export { inThreads, type ThreadOptions } from "./inThreads.js";
