import {
  type CancelTimer,
  newAbortController,
  sleep,
  startTimer,
  toError,
} from "@millrace/internal";
import { decode } from "@millrace/utils/codec";
import { abortError, whenSettled } from "../../base/async.js";
import { encodeFor, runError } from "../errors.js";
import type { Definition, WorkflowFunction } from "../runs/Definition.js";
import type { LocalRun, RunStorage } from "../runs/RunStorage.js";
import { type Interruption, Journal, type StepFields, type StoredStep } from "../store/Journal.js";
import type { OpenedRun, Parent, RunDetails, Write } from "../store/WorkflowStore.js";
import type { RunRef } from "../WorkflowReport.js";
import { Calls } from "./Calls.js";
import { Children } from "./Children.js";
import { type EndingHost, endRun, type Result } from "./endRun.js";
import type { Call } from "./Host.js";
import { JournalWriter } from "./JournalWriter.js";
import { inTurn, never, whenQuiet } from "./quiet.js";
import { type Asked, type Compensation, type RunHost, runObject } from "./runObject.js";
import { Steps } from "./Steps.js";
import { Tenure } from "./Tenure.js";
import { Waits } from "./Waits.js";

/** A run keeps its slot through a backoff of up to this long. */
const SHORT_BACKOFF_MS = 1000;
/** It also stays for less than resuming would take, so that a loop with short sleeps is linear. */
const REPLAY_MS_PER_STEP = 0.05;
const FIRST_RETRY_MS = 25;
const LONGEST_RETRY_MS = 1000;

export interface ExecutionSetup {
  readonly definition: Definition;
  /** Without it the run can only be ended, and only if it has nothing to undo. */
  readonly fn: WorkflowFunction | undefined;
  readonly ref: RunRef;
  readonly held: Parent;
  readonly run: OpenedRun;
  /** When the takeover was asked for. */
  readonly readAt: number;
  /** When the last call was sent that found the run ours. */
  readonly confirmedAt: number;
  /** Whether to hand the run on to a new job, now that none of its steps is under way. */
  handsOn(hasProgressed: boolean): boolean;
  /** Called once. Without an error, the run has finished or has a job to wake it. */
  onEnd(error?: Error): void;
}

/**
 * One stay of a run in a worker, from the call of its function until it parks or ends.
 *
 * The function is told of one outcome at a time, in the journal's order, and has gone quiet before it
 * is told of the next. That is so whether an outcome is new or stored, which is what makes replay
 * faithful. To park, the execution only stops: the function's promises are left to be collected.
 *
 *   running ──nothing under way──► parking ──► over
 *      └──result or interruption──► ending ──► over     (a compensation's backoff parks too)
 */
export class Execution implements RunHost, EndingHost, LocalRun {
  readonly ref: RunRef;
  readonly details: RunDetails;
  readonly held: Parent;
  readonly definition: Definition;
  readonly storage: RunStorage;
  readonly journal: Journal;
  readonly writer: JournalWriter;
  readonly calls: Calls;
  readonly steps = new Steps(this);
  readonly children = new Children(this);
  readonly waits: Waits;
  readonly controller = newAbortController();
  readonly compensations = new Map<string, Compensation>();
  interruption: string | null;
  result: Result | undefined;

  readonly #setup: ExecutionSetup;
  readonly #detach: () => void;
  /** In memory, no other worker can take the run while this one has it. */
  readonly #tenure: Tenure | undefined;
  #isEnding = false;
  #isParking = false;
  #isOver = false;
  #isScheduled = false;
  /** Whether the code that runs now is the function's, and not a step's. */
  #isFunctionTurn = false;
  /** The run is stopped, and its function has come to a step that it never finished. */
  #isBlocked = false;
  #hasProgressed = false;
  #flushesNotes = false;
  /** Outcomes of sleeps, waits and children that the function has not been told of. */
  readonly #untold = new Set<Call>();
  #cancelTimer: CancelTimer | undefined;

  constructor(setup: ExecutionSetup) {
    const { definition, ref, held, run } = setup;
    this.#setup = setup;
    this.ref = ref;
    this.details = JSON.parse(run.details);
    this.held = held;
    this.definition = definition;
    this.storage = definition.storage();
    this.interruption = run.interruption;
    this.journal = new Journal(run.entries);
    this.writer = new JournalWriter(this, run.entries.length, run.report);
    this.calls = new Calls(ref, this.journal);
    this.waits = new Waits(this, this.children, run.messages, setup.readAt);
    if (this.storage.isShared) this.#tenure = new Tenure(setup.confirmedAt);
    this.#detach = this.storage.attach(held, this);
  }

  /** Whether the run is to end whatever its function does. */
  get #isStopped(): boolean {
    return this.interruption !== null || this.journal.ending !== undefined;
  }

  get isAbandoned(): boolean {
    return !!this.interruption && !!(JSON.parse(this.interruption) as Interruption).isAbandoned;
  }

  start(): void {
    const { fn, run } = this.#setup;
    // A run that is stopped is replayed only for its compensations.
    if (this.#isStopped && (this.isAbandoned || this.journal.toUndo.length === 0)) {
      this.#end();
    } else if (!fn) {
      void this.#park(0);
    } else {
      this.#isFunctionTurn = true;
      whenSettled(
        () =>
          fn(this.controller.signal, decode(this.journal.input ?? run.request), runObject(this)),
        (output) => this.#returned(output),
        (thrown) => this.#settle({ thrown }),
      );
      this.proceed();
    }
  }

  accepts(method: string): boolean {
    const misuse = (what: string): Error =>
      runError("MILLRACE_RUN_MISUSED", this.ref, `called run.${method} ${what}`);
    const foreign = "after awaiting something that is not one of run's promises";
    if (this.result && !("restart" in this.result)) throw misuse("after its end");
    if (!this.#isFunctionTurn && this.steps.isRunning) {
      throw misuse(`inside a step, or ${foreign}; call it from the workflow's function`);
    }
    if (this.#isParking && !this.#isEnding) {
      this.definition.events.report(
        misuse(`${foreign}, and it had begun to wait; do that in a step`),
      );
    }
    return !(this.result || this.#isEnding || this.#isParking || this.#isOver);
  }

  call(asked: Asked): Promise<unknown> {
    const { kind, name, fields } = asked;
    let key: string;
    try {
      key = this.calls.place(kind, name, fields?.children);
    } catch (thrown) {
      this.#settle({ thrown });
      return never();
    }
    const stored = this.journal.steps.get(key);
    if (asked.kind === "step" && (stored?.isUndoable || asked.compensate)) {
      this.compensations.set(key, asked);
    }
    this.proceed();
    if (stored?.endedAt === undefined && this.#isStopped) {
      this.#isBlocked = true;
      return never();
    }
    if (!stored) {
      const begun = { key, kind, index: this.journal.nextIndex, startedAt: Date.now(), ...fields };
      this.writer[fields?.wakeAt === undefined ? "note" : "record"](begun);
    } else if (fields?.children && !stored.children) {
      this.writer.note({ key, ...fields });
    }
    const [call, promise] = this.calls.create(this.journal.steps.get(key) as StoredStep);
    if (call.step.endedAt !== undefined) this.calls.ready(call);
    else if (asked.kind === "step") this.steps.add({ ...asked, ...call });
    else if ("names" in asked) this.waits.add({ ...asked, ...call, promise });
    else {
      this.children.add({ ...asked, ...call });
      this.waits.lookAgain();
    }
    return promise;
  }

  report(value: string): void {
    // A step that was aborted may still be at work, and is not at fault for that.
    if (this.result && !this.steps.hasAborted) {
      throw runError("MILLRACE_RUN_MISUSED", this.ref, "called run.report after its end");
    }
    if (this.#isEnding) return;
    this.writer.report(value);
    this.proceed();
  }

  restart(input: string): void {
    this.#settle({ restart: input });
  }

  conclude(call: Call, outcome: Partial<StepFields>, taken?: number): void {
    const { key, kind } = call.step;
    if (kind === "step") this.waits.distrust();
    else this.#untold.add(call);
    const onStored = (): void => {
      this.#hasProgressed = true;
      if (kind === "compensation") call.deliver();
      else this.calls.ready(call);
    };
    this.writer.record({ key, ...outcome, endedAt: Date.now() }, { taken, onStored });
  }

  async send(write: Omit<Write, "seq" | "owner">): Promise<boolean> {
    const { seq, owner } = this.held;
    const sentAt = Date.now();
    const answer = await this.persist(() => this.storage.write({ seq, owner, ...write }));
    if (answer.outcome === "lost") return this.lose();
    if (answer.outcome === "done") this.#tenure?.confirm(sentAt);
    this.interrupted(answer.interruption);
    if (!(write.state?.output ?? write.state?.failure)) this.storage.watchers.progressed(this.held);
    return answer.outcome === "done";
  }

  mayBeginStep(now: number): boolean {
    if (!this.#tenure || this.#tenure.allowsStep(now)) return true;
    if (!this.writer.isAwaited) {
      this.#tenure.doubt();
      this.writer.record(undefined, { onStored() {} });
    }
    return false;
  }

  async persist<Value>(work: () => Promise<Value>): Promise<Value> {
    for (let wait = FIRST_RETRY_MS; !this.#isOver; wait = Math.min(wait * 2, LONGEST_RETRY_MS)) {
      try {
        const value = await work();
        if (!this.#isOver) return value;
      } catch (error) {
        if (this.#isOver) break;
        if (this.storage.store.isClosed || !this.#setup.fn) {
          this.abort(toError(error));
          break;
        }
        this.definition.events.report(error);
        await sleep(wait);
      }
    }
    return never();
  }

  interrupted(interruption: string | null | undefined): void {
    if (!interruption || interruption === this.interruption) return;
    this.interruption = interruption;
    this.proceed();
  }

  lose(): Promise<never> {
    const error = runError("MILLRACE_RUN_TAKEN_OVER", this.ref, "has passed to another worker");
    this.abort(Object.assign(error, { name: "AbortError" }));
    return never();
  }

  /** Stops at once, and stores nothing more. */
  abort(reason: Error): void {
    if (this.#isOver) return;
    this.leave(reason);
    this.controller.abort(reason);
  }

  leave(error?: Error): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#cancelTimer?.();
    this.#detach();
    this.steps.abortAll(() => error ?? abortError("The run has left this worker"), false);
    this.#setup.onEnd(error);
  }

  notify(): void {
    // A run that is giving up its ownership would take that for a loss.
    if (!this.#isParking && !this.#isEnding) this.waits.read();
  }

  tick(): void {
    this.#flushesNotes = true;
    this.notify();
    this.proceed();
  }

  proceed(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    whenQuiet(this.#onQuiet);
  }

  readonly #onQuiet = (): void => {
    this.#isFunctionTurn = false;
    inTurn(this.#advanceSafely);
  };

  readonly #advanceSafely = (): void => {
    this.#isScheduled = false;
    try {
      if (!this.#isOver && !this.#isParking) this.#advance();
    } catch (error) {
      // A damaged value in the journal fails its run, and not the process.
      if (this.#isEnding) this.abort(toError(error));
      else this.#settle({ thrown: error });
    }
  };

  #advance(): void {
    const { steps, waits, children, writer } = this;
    this.#cancelTimer?.();
    if (!this.#isEnding && this.#tellFunction()) return;
    const now = Date.now();
    const handsOn = !steps.isRunning && this.#setup.handsOn(this.#hasProgressed);
    const isDue = steps.findDue(now);
    if (isDue && !handsOn) steps.startDue();
    if (!this.#isEnding) {
      if (this.#untold.size === 0) waits.settleDue(now);
      children.fill();
    }
    if (this.#isOver) return;

    const nextAt = isDue && handsOn ? now : Math.min(steps.nextAt, waits.nextAt);
    const isBusy = steps.isRunning || writer.isAwaited || children.isBusy || this.#isScheduled;
    const isWaiting = nextAt < Infinity || waits.isWaiting;
    const isShort =
      steps.nextAt - now <= SHORT_BACKOFF_MS ||
      nextAt - now < this.journal.steps.size * REPLAY_MS_PER_STEP;
    if (!isBusy && isWaiting && (handsOn || !isShort) && !waits.readIfStale()) {
      void this.#park(nextAt);
      return;
    }
    // A write that is about to follow will carry the notes.
    const flushesNotes = this.#flushesNotes || !this.storage.isShared;
    if (!this.#isScheduled || writer.isAwaited) writer.flush(flushesNotes);
    this.#flushesNotes = false;
    // A deadline that has passed is waiting for a read or a write, whose end is a reason to proceed.
    const wakeAt = Math.min(...[steps.nextAt, waits.nextAt].filter((at) => at > now));
    if (wakeAt < Infinity) this.#cancelTimer = startTimer(wakeAt - now, () => this.proceed());
  }

  /** Gives the function its next outcome, or begins the ending. Says whether it did either. */
  #tellFunction(): boolean {
    const call = this.result ? undefined : this.calls.takeReady();
    if (call) {
      this.#untold.delete(call);
      this.#isFunctionTurn = true;
      call.deliver();
      this.proceed();
      return true;
    }
    const isReplayed = (): boolean =>
      this.#isBlocked || this.journal.toUndo.every(({ key }) => this.compensations.has(key));
    if (this.result || (this.#isStopped && isReplayed())) this.#end();
    return this.#isEnding || this.#isStopped;
  }

  #returned(output: unknown): void {
    try {
      this.#settle({ output: encodeFor(this.ref.workflow, "the output", output) });
    } catch (thrown) {
      this.#settle({ thrown });
    }
  }

  #settle(result: Result): void {
    if (this.#isEnding) return;
    this.result ??= result;
    this.proceed();
  }

  #end(): void {
    this.#isEnding = true;
    endRun(this).catch((error) => this.abort(toError(error)));
  }

  /** The job comes first, so that no wait is ever stored without one. */
  async #park(wakeAt: number): Promise<void> {
    const { storage, ref, details, interruption } = this;
    const isQueued = wakeAt <= Date.now();
    this.#isParking = true;
    if (wakeAt < Infinity) {
      const due = (): { delay: number } => ({ delay: Math.max(wakeAt - Date.now(), 0) });
      await this.persist(() => storage.wake(ref, details, due()));
    }
    const waitingFor = this.waits.names;
    await this.writer.setState({
      status: this.#isStopped ? "compensating" : isQueued ? "queued" : "waiting",
      interruption,
      wakeAt: isQueued || wakeAt === Infinity ? undefined : wakeAt,
      waitingFor: waitingFor.length > 0 ? JSON.stringify(waitingFor) : undefined,
    });
    if (this.interruption === interruption) return this.leave();
    this.#isParking = false;
    if (this.#setup.fn) this.proceed();
    else await this.#park(0);
  }
}
