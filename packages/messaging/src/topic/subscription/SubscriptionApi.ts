import type { Store } from "@millrace/core";
import type { Backoff } from "@millrace/utils";
import type { DeadLetterTopic } from "../../base/DeadLetterTopic.js";
import type { QueueMode, Reply } from "../../base/persistence.js";
import type { TopicCloseOptions } from "../closeWithin.js";
import type { Position } from "../store/Cursor.js";
import type { TopicMessage } from "../TopicMessage.js";

export interface SubscriptionOptions<T = unknown> {
  /**
   * Each name gets every message, and consumers with one name share them. Default: a name of its
   * own, which is forgotten at `destroy()`, so nothing is resumed after a restart.
   */
  name?: string;
  /** Where a new name starts; a known one goes on. Default: `"earliest"`. `"latest"` skips the past. */
  initialPosition?: Position;
  /**
   * Milliseconds after which a message that is neither acked nor nacked is delivered again.
   * Default: 30,000. Shorter than the work, it has the work done twice. Time for which the event loop
   * is blocked does not count.
   */
  ackTimeout?: number;
  /**
   * How long the event loop may stay blocked before other processes may take this one's messages.
   * Default: 300,000. Shorter than a handler blocks, it has the work done twice.
   */
  maxBlockMs?: number;
  retry?: {
    /**
     * Deliveries after the first. Default: 3 with a `deadLetterTopic`, and no limit without. A limit
     * without one drops the message, and says so on `error`.
     */
    maxRetries?: number;
    /** The wait after each `nack`. Default: `exponential()`. With none, a bad message spins. */
    backoff?: Backoff;
  };
  /** Gets each value whose retries are used up, with the cause in its headers. Default: none. */
  deadLetterTopic?: DeadLetterTopic<NoInfer<T>>;
}

export interface Delivery<T> extends TopicMessage<T> {
  /** Which delivery of the message this is, from 1. */
  readonly attempts: number;
  /** How many messages `maxSize` was found to have dropped unread since the delivery before. */
  readonly missed: number;
}

/** One consumer of a topic. `for await` waits for messages, one at a time; each still needs its `ack`. */
export interface Subscription<T, Mode extends QueueMode = "sync">
  extends AsyncIterable<Delivery<T>> {
  readonly name: string;
  /** Resolves when its position is stored. After a rejection, reading it again tries again. */
  readonly ready: Promise<void>;
  /** How many messages are yet to be delivered, for the first time or again. */
  readonly backlog: Store<number>;
  /** How many messages consumers of this name have in hand. */
  readonly pending: Store<number>;
  /** How many messages `maxSize` has dropped before this name dealt with them: a total. */
  readonly missed: Store<number>;
  /** The last failure that no call could throw, such as a dead letter that could not be published. */
  readonly error: Store<Error | undefined>;
  /** Takes up to `limit` messages (default: 1), oldest first, without waiting for any. */
  pull(limit?: number): Reply<Mode, Delivery<T>[]>;
  /** Marks a delivered message as done. Says false if it was done already, or never delivered. */
  ack(seq: number): Reply<Mode, boolean>;
  /** Returns a message for a retry. Says false if this consumer no longer has it. */
  nack(seq: number, cause?: unknown): Reply<Mode, boolean>;
  /**
   * Gives a message `ms` more from now (default: `ackTimeout`). Says false if it has timed out, or this
   * consumer no longer has it.
   */
  extend(seq: number, ms?: number): Reply<Mode, boolean>;
  /** Moves every consumer of this name, and forgets what is pending. A seq is the next to be delivered. */
  seek(position: Position): Reply<Mode, void>;
  /** Takes no more messages, waits until those in hand are settled, and then destroys it. */
  close(options?: TopicCloseOptions): Promise<void>;
  /** Ends its loops, and hands back what it holds with the attempt unspent. Later calls throw. */
  destroy(): Reply<Mode, void>;
}
