import { type Restore, SNAPSHOT } from "@millrace/internal";
import { refuseOptions } from "../refuseOptions.js";
import { syncAdapter } from "./syncAdapter.js";
import type { StoredValue, SyncAdapter } from "./types.js";

interface Slot<T> {
  readonly value: T;
  readonly expiresAt: number;
  readonly discardAt: number;
}

/** An adapter on a Map. It keeps references, not copies, so it takes any value. */
export function memoryAdapter<T = StoredValue>(): SyncAdapter<NoInfer<T>>;
export function memoryAdapter<T>(options?: unknown, key?: unknown): SyncAdapter<T> {
  refuseOptions("memoryAdapter", options, key);
  const slots = new Map<string, Slot<T>>();
  let savesUntilSweep = 0;

  // One sweep for as many saves as there are entries: constant work per save, and no timer.
  function sweep(now: number): void {
    for (const [id, slot] of slots) if (slot.discardAt <= now) slots.delete(id);
    savesUntilSweep = slots.size;
  }

  function snapshot(): Restore {
    const saved = [...slots];
    const restore = (): void => {
      slots.clear();
      for (const [id, slot] of saved) slots.set(id, slot);
    };
    return Object.assign(restore, {
      entries: new Map(saved.map(([id, { value }]) => [id, value])),
    });
  }

  const adapter = syncAdapter<T>("memoryAdapter", {
    write(id, value, lifetime) {
      if (!lifetime) {
        slots.set(id, { value, expiresAt: Infinity, discardAt: Infinity });
        return;
      }
      const now = Date.now();
      if (savesUntilSweep-- === 0) sweep(now);
      const { expiresIn, discardIn } = lifetime;
      slots.set(id, { value, expiresAt: now + expiresIn, discardAt: now + discardIn });
    },
    read(id) {
      const slot = slots.get(id);
      if (!slot) return undefined;
      if (slot.expiresAt === Infinity) return { value: slot.value, ttl: Infinity };
      const now = Date.now();
      return slot.discardAt > now ? { value: slot.value, ttl: slot.expiresAt - now } : undefined;
    },
    remove: (id) => slots.delete(id),
    list(prefix) {
      const now = Date.now();
      const ids: string[] = [];
      for (const [id, slot] of slots)
        if (slot.expiresAt > now && id.startsWith(prefix)) ids.push(id);
      return ids;
    },
    close: () => slots.clear(),
  });
  return Object.assign(adapter, { [SNAPSHOT]: snapshot });
}
