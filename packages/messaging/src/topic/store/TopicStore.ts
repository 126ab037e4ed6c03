import type { MaybePromise } from "../../base/MaybePromise.js";
import type { Cursor } from "./Cursor.js";
import type { ReadPosition, Source } from "./mirrorPositions.js";
import type { Bounds, NewMessage, StoredMessage } from "./StoredMessage.js";

export interface Page extends Bounds {
  readonly messages: readonly StoredMessage[];
}

export interface Append {
  readonly messages: readonly NewMessage[];
  /** How many messages to keep; may be Infinity. */
  readonly maxSize: number;
  /** Set if they came over a bridge. */
  readonly source?: ReadPosition;
  /** The application's transaction, as it was given to `publish`. */
  readonly client?: object | undefined;
}

/** A read stops once it has this many characters of stored values. */
export const PAGE_SIZE = 4 * 1024 * 1024;

/** One topic's messages and cursors. Each method is all or nothing. */
export interface TopicStore {
  readonly isAsync: boolean;
  /** Whether the application has a transaction open, so that what is read may yet be undone. */
  readonly inUserTransaction?: boolean;
  readonly isClosed?: boolean;
  /** Gives the topic's id, which is random and lasts as long as its messages do. */
  open(): MaybePromise<string>;
  /** Exact where the store is synchronous; elsewhere, the last that it heard. */
  counts(): Bounds;
  /** Gives what it stored: a routed message is left out if it has arrived before. */
  append(append: Append): MaybePromise<StoredMessage[]>;
  /** Up to `limit` messages, from the first that it holds after `after`. */
  read(after: number, limit: number): MaybePromise<Page>;
  /** Which seqs of another topic have reached this one. */
  source(id: string): MaybePromise<Source | undefined>;
  cursor(name: string): Cursor;
  /** Only on storage that other processes change. It keeps the process alive. */
  watch?(onChange: () => void, onError: (error: unknown) => void): () => void;
}
