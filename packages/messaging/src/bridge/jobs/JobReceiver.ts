import { type CancelTimer, startInterval } from "@millrace/internal";
import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { coded } from "../../base/errors.js";
import type { ChannelContext } from "../Channel.js";
import { type OrderRow, ProtocolError } from "../wire/Frame.js";
import { FrameBatcher } from "./FrameBatcher.js";
import { type AttemptReporter, ReceivedAttempt } from "./ReceivedAttempt.js";
import type { JobOwner, SlotAllocator } from "./SlotAllocator.js";

const LATE_PROGRESS_MS = 20;
const TICK_MS = 250;
/** With no tick for this long, the event loop was blocked. */
const BLOCKED_MS = 1500;

/** Runs one peer's jobs in the slots of this side's processor. */
export class JobReceiver implements AttemptReporter, JobOwner {
  readonly context: ChannelContext;
  readonly reports: FrameBatcher;
  readonly attempts = new Map<number, ReceivedAttempt>();
  offered = 0;
  reserved = 0;
  readonly #slots: SlotAllocator;
  readonly #lateProgress = new DeadlineTimer(() => {
    for (const attempt of this.attempts.values()) attempt.sendProgress();
  });
  #stopTicks: CancelTimer | undefined;
  #tickedAt = Infinity;
  #unblockedAt = -Infinity;

  constructor(slots: SlotAllocator, context: ChannelContext) {
    this.context = context;
    this.reports = new FrameBatcher(context, "reports");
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
      const known = this.attempts.get(order[1]);
      if (order[0] === "abort") {
        known?.abort(order[2] as Error);
        continue;
      }
      if (known || this.offered === 0) throw new ProtocolError("sent a job that was not asked for");
      const attempt = new ReceivedAttempt(this, order);
      this.offered--;
      this.reserved = Math.max(this.reserved - 1, 0);
      this.attempts.set(attempt.attemptId, attempt);
      // An offer stands for as long as the owner has no job, and its slot may have been taken since.
      if (isOpen && runner.free > 0) runner.accept(attempt);
      else attempt.handBack();
    }
    if (!this.#stopTicks) {
      this.#tickedAt = performance.now();
      this.#stopTicks = startInterval(TICK_MS, () => this.#tick(), { keepAlive: false });
    }
    runner.start();
  }

  report(row: string): void {
    this.reports.add(row);
  }

  reportLater(): void {
    this.#lateProgress.within(LATE_PROGRESS_MS);
  }

  ended(attempt: ReceivedAttempt, row: string | undefined): void {
    // In this order the slot is offered before the report would leave, and they share a frame.
    this.#slots.freed();
    if (row) this.reports.add(row);
    this.attempts.delete(attempt.attemptId);
    if (this.attempts.size === 0) this.#lateProgress.cancel();
    this.#slots.checkDrained();
  }

  end(): void {
    const message = `${this.context.caller}: the link to the job's owner has ended`;
    const reason = coded("MILLRACE_LEASE_LOST", message, "AbortError");
    for (const attempt of this.attempts.values()) attempt.abort(reason);
    this.reports.flush();
    this.#slots.leave(this);
    this.#tick();
    this.#stopTicks?.();
    // The link was not at fault. Excused, a job that blocks for too long would be run for ever.
    if (performance.now() - this.#unblockedAt < BLOCKED_MS) this.context.changeBridgeId();
  }

  #tick(): void {
    const now = performance.now();
    if (now - this.#tickedAt > BLOCKED_MS) this.#unblockedAt = now;
    this.#tickedAt = now;
    if (this.attempts.size > 0) return;
    this.#stopTicks?.();
    this.#stopTicks = undefined;
    this.#tickedAt = Infinity;
  }
}
