import { jobQueue, type QueueOptions } from "@millrace/messaging";
import type { CheckpointAdapter } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { CONCURRENCY, completions, type OpenSubject, type Payload } from "./Subject.js";

export function adapterAt(place: string): (CheckpointAdapter & { close(): unknown }) | undefined {
  if (place === "") return undefined;
  return place.startsWith("postgres:") ? postgresAdapter(place) : sqliteAdapter(place);
}

/** With `groups`, the jobs of each bulk add are spread over that many. */
export function millrace(groups = 0, options: QueueOptions<Payload> = {}): OpenSubject {
  return async (place, work) => {
    const persistence = adapterAt(place);
    const processor = work && (async (_signal: AbortSignal, data: Payload) => work(data));
    const queue = jobQueue("bench", processor, {
      ...options,
      concurrency: CONCURRENCY,
      persistence,
    });
    const { count, completed } = completions();
    const spread = groups > 0 ? { group: ({ n }: Payload) => `tenant ${n % groups}` } : undefined;
    queue.on("completed", count);
    await queue.ready;
    return {
      add: (data) => queue.add(data),
      addMany: (items) => queue.addBatch(items, spread),
      completed,
      async close() {
        await queue.close();
        await persistence?.close();
      },
    };
  };
}
