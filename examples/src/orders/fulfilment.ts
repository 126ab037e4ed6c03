import { fromTrigger, pipeline, step, task } from "@millrace/orchestrate";
import type { PostgresAdapter } from "@millrace/utils";

export interface Order {
  id: string;
  item: string;
  cents: number;
}

const CARD_LIMIT = 50_000;

/** The shop's own tables. They stand for a warehouse, a bank and a carrier. */
export const SHOP_TABLES = `
  CREATE TABLE reservations (order_id text PRIMARY KEY, item text NOT NULL);
  CREATE TABLE payments (order_id text PRIMARY KEY, cents integer NOT NULL);
  CREATE TABLE shipments (order_id text PRIMARY KEY)`;

//        order
//       /     \
//   reserve  charge
//       \     /
//        ship
export function fulfilment(database: PostgresAdapter) {
  // A step that is cut short runs again, so each write is keyed by the order and safe to repeat.
  const write = async (sql: string, ...values: unknown[]): Promise<void> => {
    await database.connection.query(sql, values);
  };

  return pipeline(
    {
      order: step(fromTrigger<Order>()),
      reserve: task(
        ["order"],
        (_signal, [{ id, item }]: [Order]) =>
          write("INSERT INTO reservations VALUES ($1, $2) ON CONFLICT DO NOTHING", id, item),
        {
          retry: 5,
          compensate: (_signal, _result, [{ id }]) =>
            write("DELETE FROM reservations WHERE order_id = $1", id),
        },
      ),
      charge: task(
        ["order"],
        (_signal, [{ id, cents }]: [Order]) => {
          if (cents > CARD_LIMIT) throw new Error("the card was declined");
          return write("INSERT INTO payments VALUES ($1, $2) ON CONFLICT DO NOTHING", id, cents);
        },
        {
          compensate: (_signal, _result, [{ id }]) =>
            write("DELETE FROM payments WHERE order_id = $1", id),
        },
      ),
      ship: task(
        ["order", "reserve", "charge"],
        async (_signal, [{ id, item }]: [Order, ...unknown[]]) => {
          await write("INSERT INTO shipments VALUES ($1) ON CONFLICT DO NOTHING", id);
          return `${item} shipped`;
        },
        { retry: 5 },
      ),
    },
    { name: "fulfilment", persistence: database, version: 1 },
  );
}
