import { derived, type Store, type Subscription, subscribe } from "@millrace/core";

interface Follower {
  commit(value: unknown): void;
}

let abandoned: FinalizationRegistry<Subscription> | undefined;

/**
 * Tells `follower` of the value of `source` whenever it or `nudge` has changed, without keeping the
 * follower alive: a store may outlive any number of wrappers.
 */
export function followWeakly(
  source: Store<unknown>,
  nudge: Store<unknown>,
  follower: Follower,
): void {
  const reference = new WeakRef(follower);
  const changes = derived([source, nudge], (value) => ({ value }));
  const subscription = subscribe(changes, ({ value }) => reference.deref()?.commit(value), {
    // The wrapper's own readers and watchers get the source's error.
    onError() {},
  });
  abandoned ??= new FinalizationRegistry(unsubscribe);
  abandoned.register(follower, subscription);
}

function unsubscribe(subscription: Subscription): void {
  subscription.unsubscribe();
}
