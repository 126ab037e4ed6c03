// Fulfils orders until it is interrupted. Start one on each machine: worker.js POSTGRES_URL
import { subscribe } from "@millrace/core";
import { jobQueue, UnrecoverableError } from "@millrace/messaging";
import { StepError } from "@millrace/orchestrate";
import { postgresAdapter } from "@millrace/utils/postgres";
import { fulfilment, type Order, SHOP_TABLES } from "./fulfilment.js";

const [url] = process.argv.slice(2);
if (!url) {
  console.error("Usage: worker.js POSTGRES_URL");
  process.exit(2);
}

const database = postgresAdapter(url);
await database.connection.migrate("shop", [SHOP_TABLES]);

const wf = fulfilment(database);
subscribe(wf.log.events, (event) => {
  if (event?.value) console.log(`${event.value.runId}: ${event.value.step} ${event.value.status}`);
});

// The queue's lease picks the machine. The run's id makes the next one go on from the stored steps.
const orders = jobQueue(
  "orders",
  async (signal, order: Order) => {
    try {
      return await wf.run(order, { id: order.id, signal });
    } catch (error) {
      // An order that has failed and been undone is final. Anything else is worth another attempt.
      const isFinal = error instanceof StepError && error.compensationErrors.length === 0;
      throw isFinal ? new UnrecoverableError(error.message, { cause: error }) : error;
    }
  },
  { persistence: database, concurrency: 16, leaseMs: 3000 },
);
orders.on("error", console.error);

process.once("SIGINT", async () => {
  await orders.close();
  await database.close();
});
