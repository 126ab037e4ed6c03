import { toError } from "@millrace/internal";
import { coded } from "../../base/errors.js";
import type { MaybePromise } from "../../base/MaybePromise.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import { RetryingTask } from "../../base/RetryingTask.js";
import type { MessageLog } from "../../topic/MessageLog.js";
import type { StoredMessage } from "../../topic/store/StoredMessage.js";
import type { Page } from "../../topic/store/TopicStore.js";
import type { TopicMessage } from "../../topic/TopicMessage.js";
import type { ChannelContext } from "../Channel.js";
import { type MirrorFrame, ProtocolError } from "../wire/Frame.js";
import { FRAME_COST, WINDOW } from "../wire/limits.js";
import { RowBuffer, rowText } from "../wire/RowBuffer.js";
import { writeValue } from "../wire/wireValue.js";

export type Filter = (message: TopicMessage<unknown>) => boolean;

const PAGE = 2000;
/** How many echoes and filtered messages a new session may have to pass over again. */
const MOST_UNREPORTED = 10_000;

/**
 * Sends a topic's messages to one peer. The topic itself is the buffer: once a window's worth is
 * unconfirmed this stops reading, so all that a slow peer costs is its place in the log.
 */
export class MessageSender {
  readonly #log: MessageLog;
  readonly #context: ChannelContext;
  readonly #peerId: string;
  readonly #filter: Filter | undefined;
  readonly #sending: RetryingTask;
  readonly #unwatch: () => void;
  readonly #rows = new RowBuffer();
  /** What each unconfirmed frame costs of the window, oldest first, and their sum. */
  readonly #costs: number[] = [];
  #inFlight = 0;
  /** The last seq that was dealt with, and the last that the peer was told of. */
  #position: number;
  #reported: number;
  #missed = 0;
  /** Whether the log may hold more than has been dealt with. */
  #isBehind = true;
  #isStopped = false;

  constructor(
    log: MessageLog,
    context: ChannelContext,
    [, , peerId, after]: Extract<MirrorFrame, { 0: "follow" }>,
    filter: Filter | undefined,
  ) {
    this.#log = log;
    this.#context = context;
    this.#peerId = peerId;
    this.#filter = filter;
    this.#position = this.#reported = after;
    this.#sending = new RetryingTask(() => this.#step(), context.report);
    this.#unwatch = log.watch({ onChange: this.#changed, onError: context.report });
    this.#sending.now();
  }

  confirm(frames: number): void {
    if (frames > this.#costs.length) throw new ProtocolError("stored more than was sent");
    for (const cost of this.#costs.splice(0, frames)) this.#inFlight -= cost;
    this.#sending.now();
  }

  flush(): void {
    // An empty frame costs the peer a write. One is due before what was passed over can be dropped,
    // which after a reconnect would look like a loss.
    const isDue =
      this.#position - this.#reported >= Math.min(this.#log.maxSize / 2, MOST_UNREPORTED);
    const hasNews = this.#rows.length > 0 || ((isDue || this.#missed > 0) && this.#hasRoom);
    if (!hasNews || this.#isStopped) return;
    const frame = this.#rows.take("messages", this.#context.name, this.#position, this.#missed);
    this.#reported = this.#position;
    this.#missed = 0;
    this.#costs.push(frame.length + FRAME_COST);
    this.#inFlight += frame.length + FRAME_COST;
    this.#context.send(frame);
  }

  stop(): void {
    this.#isStopped = true;
    this.#sending.stop();
    this.#unwatch();
  }

  get #hasRoom(): boolean {
    return this.#inFlight < WINDOW && !this.#isStopped;
  }

  /** Messages are taken as they are published, so a burst longer than `maxSize` still gets through. */
  readonly #changed = (appended?: readonly StoredMessage[]): void => {
    if (appended?.length === 0) return;
    if (appended?.[0]?.seq !== this.#position + 1 || !this.#takeAll(appended)) {
      this.#isBehind = true;
    }
    if (this.#hasRoom) this.#sending.request();
  };

  #step(): MaybePromise<void> {
    const { store } = this.#log;
    if (!this.#isBehind || !this.#hasRoom) return this.flush();
    if (store.inUserTransaction) return this.#sending.postpone(USER_TRANSACTION_RETRY_MS);
    const asked = this.#position;
    const page = store.read(asked, PAGE);
    if (!store.isAsync) return this.#takePage(page as Page, asked);
    // Cleared first, since a change may be heard of before the answer that does not have it.
    this.#isBehind = false;
    return (page as Promise<Page>).then(
      (answer) => this.#takePage(answer, asked, this.#isBehind),
      (error) => {
        this.#isBehind = true;
        throw error;
      },
    );
  }

  #takePage({ first, last, messages }: Page, asked: number, wasOvertaken = false): void {
    if (this.#isStopped) return;
    if (asked > last) {
      this.#fail(
        `the peer has read to seq ${asked}, but the topic ends at ${last}: its storage has gone back in time, and the peer will skip the seqs between`,
      );
      this.#position = this.#reported = last;
    }
    const dropped = first - 1 - this.#position;
    if (dropped > 0) {
      this.#miss(dropped);
      this.#position = first - 1;
    }
    this.#isBehind = wasOvertaken;
    this.#takeAll(messages);
    this.#isBehind ||= this.#position < last;
    this.flush();
    if (this.#isBehind && this.#hasRoom) this.#sending.request();
  }

  /** Says whether the window had room for them all. */
  #takeAll(messages: readonly StoredMessage[]): boolean {
    for (const message of messages) {
      if (message.seq <= this.#position) continue;
      const { route } = message;
      const isEcho = route?.via === this.#peerId || route?.origin === this.#peerId;
      if (!isEcho && !this.#hasRoom) return false;
      this.#position = message.seq;
      if (!isEcho) this.#take(message);
    }
    return true;
  }

  #take(stored: StoredMessage): void {
    const { seq, timestamp, route } = stored;
    try {
      const message = this.#log.unpack(stored);
      if (this.#filter && !this.#filter(message)) return;
      const { value, key, headers } = message;
      const isBare = key === undefined && headers === undefined;
      const envelope = isBare
        ? null
        : writeValue({ ...(key !== undefined && { key }), ...(headers && { headers }) });
      const origin = route?.origin ?? null;
      this.#rows.add(rowText([route?.seq ?? seq, timestamp, writeValue(value), envelope, origin]));
    } catch (cause) {
      this.#fail(`message ${seq} was not sent: ${toError(cause).message}`, cause);
    }
    if (this.#rows.isFull) this.flush();
  }

  #miss(missed: number): void {
    this.#missed += missed;
    const message = `${this.#context.caller}: a peer fell behind maxSize, and missed ${missed} messages`;
    this.#context.report(Object.assign(coded("MILLRACE_MISSED", message), { missed }));
  }

  #fail(message: string, cause?: unknown): void {
    this.#context.report(new Error(`${this.#context.caller}: ${message}`, { cause }));
  }
}
