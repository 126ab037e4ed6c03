export type { Change } from "./base/Transactor.js";
export { type ExpectedChange, matchers, type TransactionMatchers } from "./matchers/matchers.js";
export { rollbackEach } from "./runner/rollbackEach.js";
export {
  type AsyncTransaction,
  beginTransaction,
  type Transaction,
} from "./transaction/beginTransaction.js";
export { transactional } from "./transaction/transactional.js";
export type { TransactionControls } from "./transaction/transactorFor.js";
