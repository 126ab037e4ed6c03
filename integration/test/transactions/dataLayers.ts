// This file is type-checked, which shows that `add` and `publish` accept each transaction's type.
import type { JobQueue, Topic } from "@millrace/messaging";
import pg from "pg";

type Client = NonNullable<Parameters<JobQueue<unknown, unknown, "async">["add"]>[1]>["client"] &
  NonNullable<Parameters<Topic<unknown, "async">["publish"]>[1]>["client"];

interface DataLayer {
  /** Inserts an order in a transaction, then calls `inside`. It rolls back if that rejects. */
  placeOrder(id: number, inside: (client: Client) => Promise<void>): Promise<unknown>;
  close(): Promise<unknown>;
}

export const dataLayers: Record<string, (url: string) => DataLayer> = {
  pg(url) {
    const pool = new pg.Pool({ connectionString: url });
    return {
      async placeOrder(id, inside) {
        const client = await pool.connect();
        try {
          await client.query("BEGIN");
          await client.query("INSERT INTO orders VALUES ($1)", [id]);
          await inside(client);
          await client.query("COMMIT");
        } catch (error) {
          await client.query("ROLLBACK");
          throw error;
        } finally {
          client.release();
        }
      },
      close: () => pool.end(),
    };
  },
};
