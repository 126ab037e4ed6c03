export type { TransactionControls } from "./handles/controlsDriver.js";
export type { ExpectedChange } from "./matchers/ExpectedChange.js";
export { matchers, type TransactionMatchers } from "./matchers/matchers.js";
export type { Change } from "./memory/Change.js";
export { rollbackEach } from "./runner/rollbackEach.js";
export {
  type AsyncTransaction,
  beginTransaction,
  type Transaction,
} from "./transaction/beginTransaction.js";
export { transactional } from "./transaction/transactional.js";
