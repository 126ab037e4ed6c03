import { startRealTimer } from "./startRealTimer.js";

/** An open transaction, which keeps other clients waiting. */
export interface Holder {
  readonly client: object;
  /** For how many milliseconds it may sit idle while others wait. At 0 it keeps nobody waiting. */
  patience: number;
}

interface Task {
  /** Without a client, a task runs after all that came before it and before all that come after. */
  readonly client: object | undefined;
  run(): Promise<void>;
}

/**
 * Shares one connection among many clients. Transactions run one after another, which isolates
 * them perfectly. But one that sits idle may be waiting for a client that waits for it, so after
 * a while the others are let in.
 */
export class Scheduler {
  readonly #holders: () => Holder[];
  readonly #tasks: Task[] = [];
  #isRunning = false;
  #cancelTimer: (() => void) | undefined;

  constructor(holders: () => Holder[]) {
    this.#holders = holders;
  }

  schedule<T>(client: object | undefined, work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#tasks.push({ client, run: () => work().then(resolve, reject) });
      this.#advance();
    });
  }

  #advance(): void {
    if (this.#isRunning || this.#tasks.length === 0) return;
    const holders = this.#holders().filter((holder) => holder.patience > 0);
    const task = this.#takeTask(holders);
    if (!task) {
      const patience = Math.max(...holders.map((holder) => holder.patience));
      this.#cancelTimer ??= startRealTimer(patience, () => {
        this.#cancelTimer = undefined;
        for (const holder of holders) holder.patience = 0;
        this.#advance();
      });
      return;
    }
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    this.#isRunning = true;
    task.run().then(() => {
      this.#isRunning = false;
      this.#advance();
    });
  }

  #takeTask(holders: readonly Holder[]): Task | undefined {
    for (const [index, { client }] of this.#tasks.entries()) {
      if (!client) return index === 0 ? this.#tasks.shift() : undefined;
      if (holders.every((holder) => holder.client === client)) {
        return this.#tasks.splice(index, 1)[0];
      }
    }
    return undefined;
  }
}
