import { toError, unescapeText } from "@millrace/internal";
import { decode } from "@millrace/utils/codec";
import { encodeError } from "../../storage/encoding.js";
import { stepKey } from "../store/Journal.js";
import type { StoredMessage } from "../store/WorkflowStore.js";
import type { Children } from "./Children.js";
import type { Call, Host } from "./Host.js";
import type { RunPromise } from "./RunPromise.js";

/** A sleep, which has no names, or a `waitFor`. */
export interface WaitCall extends Call {
  readonly names: readonly string[];
  readonly promise: RunPromise;
}

/** A wait that has lost its race takes no message, until the function wants it again. */
const namesOf = ({ names, promise }: WaitCall): readonly string[] =>
  names.length > 0 && promise.hasLost ? [] : names;

const deadlineOf = ({ step }: WaitCall): number => step.wakeAt ?? Infinity;

/**
 * Ends a run's sleeps and waits, and passes on its children's outcomes. What has happened while the
 * run was away is taken in the order of its times, so the absence changes no race.
 */
export class Waits {
  /** The first deadline. */
  nextAt = Infinity;
  reading: Promise<void> | undefined;
  readonly #host: Host;
  readonly #children: Children;
  readonly #calls = new Set<WaitCall>();
  /** Read and not taken, oldest first. */
  #inbox: StoredMessage[] = [];
  readonly #seen = new Set<number>();
  /** When the last read began. No deadline after it may pass, since a message may have beaten it. */
  #readAt = 0;
  #isStale = false;
  #readsAgain = false;
  #hasNews = false;

  constructor(host: Host, children: Children, messages: readonly StoredMessage[], readAt: number) {
    this.#host = host;
    this.#children = children;
    this.#receive(messages, readAt);
  }

  get isWaiting(): boolean {
    return this.#calls.size > 0 || this.#children.isWaiting;
  }

  /** The names of the messages that would be taken. */
  get names(): string[] {
    return [...new Set([...this.#calls].flatMap(namesOf))];
  }

  get #isListening(): boolean {
    return this.#children.isWaiting || [...this.#calls].some((call) => namesOf(call).length > 0);
  }

  add(call: WaitCall): void {
    this.#calls.add(call);
    call.promise.onUse = () => this.lookAgain();
    this.nextAt = Math.min(this.nextAt, deadlineOf(call));
    this.lookAgain();
  }

  clear(): void {
    this.#calls.clear();
    this.nextAt = Infinity;
  }

  lookAgain(): void {
    this.#hasNews = true;
  }

  /** Time has passed in which messages may have come. */
  distrust(): void {
    this.#isStale = true;
  }

  /** Reads if there may be a message that it would take, and says whether it does. */
  readIfStale(): boolean {
    if (this.#isStale && this.#isListening) this.read();
    return this.reading !== undefined;
  }

  read(): void {
    this.#readsAgain = true;
    this.reading ??= this.#read();
  }

  /** Takes at most one message, since the function may have no use for another once it has that. */
  settleDue(now: number): void {
    if (!this.#hasNews && now < this.nextAt) return;
    const isListening = now >= this.nextAt && this.#isListening;
    if (isListening && (this.reading || this.#isStale || this.#readAt < this.nextAt)) {
      if (!this.reading) this.read();
      return;
    }
    this.#hasNews = false;
    const horizon = isListening ? Math.min(this.#readAt, now) : now;
    const due =
      horizon < this.nextAt ? [] : [...this.#calls].filter((call) => deadlineOf(call) <= horizon);
    due.sort((a, b) => deadlineOf(a) - deadlineOf(b));
    const before = this.#takeMessages(due[0] ? deadlineOf(due[0]) : Infinity);
    for (const call of due) if (deadlineOf(call) < before) this.#conclude(call, {});
    this.nextAt = Infinity;
    for (const call of this.#calls) this.nextAt = Math.min(this.nextAt, deadlineOf(call));
  }

  /** Takes those sent by `deadline`, until one ends a call. Gives the time before which others may end. */
  #takeMessages(deadline: number): number {
    const taken = new Set<StoredMessage>();
    let isStray: ((message: StoredMessage) => boolean) | undefined;
    let before = Infinity;
    for (const message of this.#inbox) {
      const isChild = message.kind === "child";
      const wait = isChild ? undefined : this.#waitFor(unescapeText(message.name));
      if (isChild && !this.#children.awaits(message)) {
        isStray ??= this.#children.findStrays();
        if (!isStray(message)) continue;
        taken.add(message);
        this.#host.writer.note(undefined, { taken: message.seq });
      } else if (isChild || wait) {
        if (message.sentAt > deadline) {
          before = message.sentAt;
          break;
        }
        taken.add(message);
        if (!(wait ? this.#take(wait, message) : this.#children.take(message))) continue;
        this.lookAgain();
        before = -Infinity;
        break;
      }
    }
    if (taken.size > 0) this.#inbox = this.#inbox.filter((message) => !taken.has(message));
    return before;
  }

  #waitFor(name: string): WaitCall | undefined {
    for (const call of this.#calls)
      if (call.names.includes(name) && !call.promise.hasLost) return call;
    return undefined;
  }

  /** Says whether the message was a valid one. One that is not shows as a failed step of its own. */
  #take(call: WaitCall, { seq, kind, name: stored, value: sent }: StoredMessage): boolean {
    const { definition, journal, writer } = this.#host;
    const name = unescapeText(stored);
    try {
      const value = kind === "checked" ? sent : definition.encodeMessage(name, decode(sent));
      this.#conclude(call, { message: name, value }, seq);
      return true;
    } catch (thrown) {
      const now = Date.now();
      const step = {
        kind: "wait",
        index: journal.nextIndex,
        startedAt: now,
        endedAt: now,
      } as const;
      const error = encodeError(toError(thrown));
      writer.record({ key: stepKey(`refused ${seq}`, name), ...step, error }, { taken: seq });
      return false;
    }
  }

  #conclude(call: WaitCall, outcome: { message?: string; value?: string }, taken?: number): void {
    this.#calls.delete(call);
    this.lookAgain();
    this.#host.conclude(call, outcome, taken);
  }

  async #read(): Promise<void> {
    const host = this.#host;
    const { seq, owner } = host.held;
    while (this.#readsAgain) {
      this.#readsAgain = this.#isStale = false;
      const readAt = Date.now();
      const known = this.#inbox.map((message) => message.seq);
      const inbox = await host.persist(() => host.storage.inbox({ seq, owner, known }));
      if (!inbox) return host.lose();
      host.interrupted(inbox.interruption);
      this.#receive(inbox.messages, readAt);
    }
    this.reading = undefined;
    host.proceed();
  }

  #receive(messages: readonly StoredMessage[], readAt: number): void {
    this.#readAt = readAt;
    for (const message of messages) {
      if (this.#seen.has(message.seq)) continue;
      this.#seen.add(message.seq);
      // Its sender's clock may be ahead of ours.
      this.#inbox.push({ ...message, sentAt: Math.min(message.sentAt, readAt) });
      this.lookAgain();
    }
  }
}
