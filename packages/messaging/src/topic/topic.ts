import { anything, check, checkOptions, type Rule, show } from "@millrace/internal";
import { onShutdown } from "@millrace/utils";
import { ErrorStore } from "../base/ErrorStore.js";
import { andThen, asyncIf, type MaybePromise } from "../base/MaybePromise.js";
import {
  connectionOf,
  type NotOnPostgres,
  type OnPostgres,
  type QueueMode,
} from "../base/persistence.js";
import { aNumber, aShortName } from "../base/rules.js";
import { closeWithin } from "./closeWithin.js";
import { LatestMessage } from "./LatestMessage.js";
import { MESSAGE_LOG, MessageLog } from "./MessageLog.js";
import { StorageView } from "./StorageView.js";
import type { StoredMessage } from "./store/StoredMessage.js";
import type { Page } from "./store/TopicStore.js";
import { type Topic, type TopicOptions, type TopicPublishOptions, topicRules } from "./TopicApi.js";
import { publishRules, type TopicMessage } from "./TopicMessage.js";

const PAGE = 10_000;

const noClient: Rule = { allowed: "left out, except on PostgreSQL or SQLite", test: () => false };

/** A topic on PostgreSQL, whose methods return promises. */
export function topic<T = unknown>(
  name: string,
  options: TopicOptions<T> & OnPostgres,
): Topic<T, "async">;
/** A log of messages, for subscriptions to read and bridges to mirror. */
export function topic<T = unknown>(
  name: string,
  options?: TopicOptions<T> & NotOnPostgres,
): Topic<T>;
/** A topic whose storage is only known when it runs. Await its methods. */
export function topic<T = unknown>(name: string, options?: TopicOptions<T>): Topic<T, QueueMode>;
export function topic<T>(name: string, options: TopicOptions<T> = {}): Topic<T, QueueMode> {
  check("topic", "name", name, aShortName);
  const caller = `topic ${show(name)}`;
  checkOptions(caller, options, topicRules);
  const log = new MessageLog<T>(name, caller, options);
  const { isAsync } = log.store;
  const { persistence } = options;
  // The connection knows the shapes of the data layers' transactions, and checks it.
  const aClient = persistence && connectionOf(persistence) ? anything : noClient;
  const rules = { ...publishRules, client: aClient };
  const errors = new ErrorStore(name);
  const latest = new LatestMessage(log, errors);
  const depth = new StorageView(log, errors, {
    name: `${name}.depth`,
    initial: 0,
    read: () => depthOf(log),
    refresh: () => log.store.read(0, 0),
  });
  const unfinished = new Set<Promise<unknown>>();
  let opening: Promise<void> | undefined;
  let ending: Promise<void> | undefined;

  /** `destroy` waits for these, so that the adapter can be closed after it. */
  function tracked<Value>(result: MaybePromise<Value>): MaybePromise<Value> {
    if (!isAsync) return result;
    const settled = (): boolean => unfinished.delete(done);
    const done: Promise<unknown> = (result as Promise<Value>).then(settled, settled);
    unfinished.add(done);
    return result;
  }

  function trim(): MaybePromise<unknown> {
    return depthOf(log) > log.maxSize && log.append([]);
  }

  async function open(): Promise<void> {
    try {
      await log.store.open();
      if (!log.isDestroyed) await Promise.all([trim(), latest.refresh()]);
    } catch (error) {
      opening = undefined;
      throw error;
    }
    depth.update();
    latest.view.update();
  }

  function ready(): Promise<void> {
    opening ??= isAsync ? (tracked(open()) as Promise<void>) : Promise.resolve();
    return opening;
  }

  function drain(): Promise<unknown> {
    return Promise.all(Array.from(log.dependants, (dependant) => dependant.drain?.()));
  }

  function destroy(): MaybePromise<void> {
    depth.freeze();
    latest.view.freeze();
    const endings = log.destroy();
    // Until it has ended, the adapter's shutdown must wait for it.
    if (isAsync) ending ??= Promise.all([...endings, ...unfinished]).then(() => detach?.());
    else detach?.();
    return ending;
  }

  // On PostgreSQL, a failure to open is thrown by whichever call comes first.
  if (isAsync) void ready();
  else trim();
  const detach = persistence && onShutdown(persistence, { drain, release: destroy });

  const made: Topic<T, QueueMode> = {
    name,
    get ready() {
      return ready();
    },
    depth: depth.store,
    latest: latest.view.store,
    error: errors.store,
    publish: asyncIf(isAsync, (value: T, given?: TopicPublishOptions) => {
      log.checkUsable("publish");
      checkOptions(caller, given, rules);
      const client = given?.client;
      const appended = log.append([log.pack(value, given, Date.now())], { client });
      return andThen(tracked(appended), (stored) => {
        const message = stored[0] as StoredMessage;
        if (isAsync && !client) latest.published(message);
        return message.seq;
      });
    }),
    get: asyncIf(isAsync, (seq: number) => {
      log.checkUsable("get");
      check(caller, "seq", seq, aNumber);
      return andThen(readRange(log, seq, seq), (found) => found[0]);
    }),
    slice: asyncIf(isAsync, (from: number = 1, to: number = Infinity) => {
      log.checkUsable("slice");
      check(caller, "from", from, aNumber);
      check(caller, "to", to, aNumber);
      return readRange(log, from, to);
    }),
    close: (given) => closeWithin(caller, { drain, destroy }, given),
    destroy,
  };
  return Object.defineProperty(made, MESSAGE_LOG, { value: log });
}

function depthOf(log: MessageLog): number {
  const { first, last } = log.store.counts();
  return last - first + 1;
}

function readRange<T>(
  log: MessageLog<T>,
  from: number,
  to: number,
): MaybePromise<TopicMessage<T>[]> {
  const { store } = log;
  const found: TopicMessage<T>[] = [];
  let after = Math.max(Math.ceil(from) - 1, 0);
  let end = Math.min(Math.floor(to), Number.MAX_SAFE_INTEGER);
  const next = (): MaybePromise<Page> => store.read(after, Math.min(end - after, PAGE));
  const take = ({ messages, last }: Page): void => {
    // The end is fixed by the first page, or a busy topic would be read for ever.
    end = Math.min(end, last);
    for (const message of messages) if (message.seq <= end) found.push(log.unpack(message));
    after = messages.at(-1)?.seq ?? end;
  };
  const readOn = async (): Promise<TopicMessage<T>[]> => {
    while (after < end) take(await next());
    return found;
  };
  if (store.isAsync) return readOn();
  while (after < end) take(next() as Page);
  return found;
}
