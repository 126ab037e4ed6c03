// Places an order and waits for whichever worker fulfils it: place.js POSTGRES_URL ITEM CENTS
import { jobQueue } from "@millrace/messaging";
import { postgresAdapter } from "@millrace/utils/postgres";
import type { Order } from "./fulfilment.js";

const [url, item, cents = ""] = process.argv.slice(2);
if (!url || !item || !/^\d+$/.test(cents)) {
  console.error("Usage: place.js POSTGRES_URL ITEM CENTS");
  process.exit(2);
}

const database = postgresAdapter(url);
const orders = jobQueue<Order, string>("orders", undefined, { persistence: database });
try {
  const seq = await orders.add({ id: crypto.randomUUID(), item, cents: Number(cents) });
  console.log(await orders.result(seq));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
} finally {
  await orders.close();
  await database.close();
}
