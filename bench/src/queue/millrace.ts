import { jobQueue, type QueueOptions } from "@millrace/messaging";
import type { CheckpointAdapter } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { completions, type OpenQueue, type Payload } from "./QueueUnderTest.js";

export function adapterAt(
  location: string,
): (CheckpointAdapter & { close(): unknown }) | undefined {
  if (location === "") return undefined;
  return location.startsWith("postgres:") ? postgresAdapter(location) : sqliteAdapter(location);
}

/** With `groups`, the jobs of each bulk add are spread over that many. */
export function millrace(groups = 0, options: QueueOptions<Payload> = {}): OpenQueue {
  return async (location, worker) => {
    const persistence = adapterAt(location);
    const processor = worker && (async (_signal: AbortSignal, data: Payload) => worker.work(data));
    const queue = jobQueue("bench", processor, {
      ...options,
      concurrency: worker?.concurrency,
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
