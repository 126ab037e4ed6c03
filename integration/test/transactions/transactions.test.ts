import { jobQueue, topic } from "@millrace/messaging";
import { workflow } from "@millrace/orchestrate/workflow";
import { shutdown } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createDatabase, query } from "../support/database.js";
import { dataLayers } from "./dataLayers.js";

// What data layers tend to rewrite: placeholders, quotes, arrays, JSON and wide characters.
const data = { text: `$1 ? ?? :name 'a' "b" \\ {c,d} NULL ✓ \0`, at: new Date(5), big: 2n ** 70n };

describe.each(Object.keys(dataLayers))("in a transaction of %s", (name) => {
  async function openShop() {
    const url = await createDatabase();
    await query(url, "CREATE TABLE orders (id integer PRIMARY KEY)");
    const layer = dataLayers[name](url);
    const persistence = postgresAdapter(url);
    const jobs = jobQueue("jobs", (_signal, given) => given, { persistence });
    const events = topic("events", { persistence });
    onTestFinished(async () => {
      await shutdown(persistence);
      await layer.close();
    });
    const stored = async () => ({
      orders: (await query(url, "TABLE orders")).length,
      jobs: (await jobs.list()).length,
      messages: (await events.slice()).length,
    });
    return { layer, persistence, jobs, events, stored };
  }

  test("jobs and messages appear at the commit, with their data and options", async () => {
    const { layer, jobs, events, stored } = await openShop();
    let seqs;
    let published;
    await layer.placeOrder(1, async (client) => {
      const first = await jobs.add(data, { client, dedupeKey: data.text, group: data.text });
      expect(await jobs.add(data, { client, dedupeKey: data.text })).toBe(first);
      seqs = [first, ...(await jobs.addBatch([2, 3], { client, priority: -1, delay: 1 }))];
      published = await events.publish(data, { client, key: "k", headers: { some_name: "v" } });
      expect(await stored()).toEqual({ orders: 0, jobs: 0, messages: 0 });
    });

    expect(await stored()).toEqual({ orders: 1, jobs: 3, messages: 1 });
    expect(seqs).toEqual([expect.any(Number), expect.any(Number), expect.any(Number)]);
    expect(await Promise.all(seqs.map((seq) => jobs.result(seq)))).toEqual([data, 2, 3]);
    expect(await jobs.getJob(seqs[0])).toMatchObject({ group: data.text });
    expect(published).toBe(1);
    expect(await events.get(1)).toMatchObject({
      value: data,
      key: "k",
      headers: { some_name: "v" },
    });
  });

  test("a rollback leaves none, and the queue and the topic go on", async () => {
    const { layer, jobs, events, stored } = await openShop();
    const placed = layer.placeOrder(1, async (client) => {
      await jobs.add(data, { client });
      await events.publish(data, { client });
      throw new Error("out of stock");
    });
    await expect(placed).rejects.toThrow("out of stock");
    expect(await stored()).toEqual({ orders: 0, jobs: 0, messages: 0 });

    expect(await jobs.result(await jobs.add("next"))).toBe("next");
    expect(await events.publish("next")).toBe(1);
    expect(await jobs.counts()).toMatchObject({ completed: 1, waiting: 0 });
  });

  test("a workflow's start and send commit and roll back too", async () => {
    const { layer, persistence } = await openShop();
    const echo = workflow(
      "echo",
      async (_signal, input, run) => [input, (await run.waitFor("reply")).value],
      { persistence },
    );
    echo.work();
    const startAndSend = (id) => async (client) => {
      await echo.start(data, { id, client });
      await echo.send(id, "reply", data, { client });
      if (id === "dropped") throw new Error("out of stock");
    };
    await expect(layer.placeOrder(1, startAndSend("dropped"))).rejects.toThrow("out of stock");
    await layer.placeOrder(1, startAndSend("kept"));
    expect(await echo.result("kept")).toEqual([data, data]);
    expect(await echo.getRun("dropped")).toBeUndefined();
  });

  test("passing the pool in place of the transaction brings a warning, or is refused", async () => {
    const { layer, jobs } = await openShop();
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    await layer.placeOrder(1, (client) => jobs.add(1, { client }));
    expect(warn.mock.calls.join()).not.toContain("not a transaction");
    const add = async () => jobs.add(2, { client: layer.root });
    if (name === "Sequelize") return expect(add()).rejects.toThrow("client must be");
    await add();
    expect(warn.mock.calls.join()).toContain("not a transaction");
  });
});
