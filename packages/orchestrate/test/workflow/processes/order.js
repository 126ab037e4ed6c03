// The workflows of the fault run, what each run is sent, and how it must end.
import { workflow } from "@millrace/orchestrate/workflow";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";

export const MESSAGES = 3;

/** `place` is a SQLite file or a PostgreSQL URL. */
export function openAdapter(place, queryTimeout) {
  return place.startsWith("postgres:")
    ? postgresAdapter(place, { queryTimeout })
    : sqliteAdapter(place);
}

export const fateOf = (n) => ["cancelled", "failed"][n % 10] ?? "completed";
export const itemsOf = (n) => (n % 4 === 0 ? [n, n + 1] : []);

export function defineOrders(persistence, log = () => {}) {
  const options = { persistence, keep: Infinity };

  /** Each attempt has a result of its own, so the log shows whose was stored. */
  async function step(run, name, stepOptions) {
    const work = async () => {
      const result = Math.random().toString(36);
      log("ran", run.id, name, result);
      await new Promise((resolve) => setTimeout(resolve, 2));
      return result;
    };
    log("saw", run.id, name, await run.step(name, work, stepOptions));
  }

  const pack = (_, n, run) => step(run, "pack").then(() => n * 2);
  const item = workflow("item", pack, options);
  const order = workflow(
    "order",
    async (_, n, run) => {
      await step(run, "hold", { compensate: () => log("undid", run.id) });
      await Promise.all([step(run, "check"), run.sleep("nap", n % 40)]);
      const notes = [];
      while (notes.length < MESSAGES) notes.push((await run.waitFor("note")).value);
      const items = await run.all("items", item, itemsOf(n));
      if (fateOf(n) === "cancelled") await run.waitFor("never");
      await step(run, "ship");
      if (fateOf(n) === "failed") throw new Error("out of stock");
      return { notes, items, extra: await run.waitFor("note", { timeout: 0 }) };
    },
    options,
  );
  return { order, item };
}
