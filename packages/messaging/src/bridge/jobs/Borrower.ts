import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { coded } from "../../base/errors.js";
import type { Line } from "../Channel.js";
import { type OrderRow, ProtocolError } from "../wire/Frame.js";
import { Loan, type LoanHolder } from "./Loan.js";
import { Mailbag } from "./Mailbag.js";
import type { Claimant, Slots } from "./Slots.js";

const LATE_PROGRESS_MS = 20;

/** Runs one peer's jobs in the slots of this side's processor. */
export class Borrower implements LoanHolder, Claimant {
  readonly caller: string;
  readonly reports: Mailbag;
  readonly loans = new Map<number, Loan>();
  offered = 0;
  reserved = 0;
  readonly #slots: Slots;
  readonly #lateProgress = new DeadlineTimer(() => {
    for (const loan of this.loans.values()) loan.sendProgress();
  });

  constructor(slots: Slots, line: Line) {
    this.caller = line.caller;
    this.reports = new Mailbag(line, "reports");
    this.#slots = slots;
    slots.join(this);
  }

  offer(slots: number): void {
    this.offered += slots;
    this.reports.flush(slots);
  }

  take(orders: readonly OrderRow[]): void {
    const { runner, isOpen } = this.#slots;
    for (const order of orders) {
      const known = this.loans.get(order[1]);
      if (order[0] === "abort") {
        known?.abort(order[2] as Error);
        continue;
      }
      if (known || this.offered === 0) throw new ProtocolError("sent a job that was not asked for");
      const loan = new Loan(this, order);
      this.offered--;
      this.reserved = Math.max(this.reserved - 1, 0);
      this.loans.set(loan.ticket, loan);
      // An offer stands for as long as the owner has no job, and its slot may have been taken since.
      if (isOpen && runner.free > 0) runner.accept(loan);
      else loan.handBack();
    }
    runner.start();
  }

  report(row: string): void {
    this.reports.add(row);
  }

  reportLater(): void {
    this.#lateProgress.within(LATE_PROGRESS_MS);
  }

  ended(loan: Loan, row: string | undefined): void {
    // In this order the slot is offered before the report would leave, and they share a frame.
    this.#slots.freed();
    if (row) this.reports.add(row);
    this.loans.delete(loan.ticket);
    if (this.loans.size === 0) this.#lateProgress.cancel();
    this.#slots.checkDrained();
  }

  end(): void {
    const message = `${this.caller}: the link to the job's owner has ended`;
    const reason = coded("MILLRACE_LEASE_LOST", message, "AbortError");
    for (const loan of this.loans.values()) loan.abort(reason);
    this.reports.flush();
    this.#slots.leave(this);
  }
}
