import {
  derived,
  firstValueFrom,
  map,
  of,
  pipe,
  producer,
  state,
  subscribe,
  switchMap,
} from "@millrace/core";
import { expect, test, vi } from "vitest";
import { checkpoint, memoryAdapter } from "../src/index.js";
import { deferred, failWith, flush, manual, record } from "./support/helpers.js";

function holding(value) {
  const adapter = memoryAdapter();
  adapter.save("cursor", value);
  return adapter;
}

test("saves each value, then forwards it", () => {
  const adapter = memoryAdapter();
  const source = state(0);
  const saved = pipe(source, checkpoint("cursor", adapter, { name: "cursor" }));
  const seen = [];
  subscribe(saved, (value) => seen.push([value, adapter.load("cursor")]));
  source.set(1);
  source.set(2);
  expect(seen).toEqual([
    [1, 1],
    [2, 2],
  ]);
  expect(saved.meta.get()).toEqual({ id: "cursor", recovered: false, persistCount: 2 });
});

test.each([42, 0, null, false, ""])(
  "first emits the saved value %j, and does not save it again",
  (value) => {
    const saved = pipe(state("present"), checkpoint("cursor", holding(value)));
    expect(record(saved)).toEqual([value]);
    expect(saved.get()).toBe(value);
    expect(saved.meta.get()).toMatchObject({ recovered: true, persistCount: 0 });
  },
);

test("the saved value comes before those emitted on connecting", () => {
  expect(record(pipe(of(1, 2), checkpoint("cursor", holding(0))))).toEqual([0, 1, 2]);
});

test("with no subscriber it reads as what is saved, or else as its input, and saves nothing", () => {
  const adapter = holding(900);
  const save = vi.fn();
  const source = state(0);
  const saved = pipe(source, checkpoint("cursor", { ...adapter, save }));
  expect([saved.get(), derived([saved], () => saved.get() + 1).get()]).toEqual([900, 901]);
  expect(
    pipe(
      saved,
      map((n) => n + 2),
    ).get(),
  ).toBe(902);
  expect(pipe(producer(), checkpoint("cursor", adapter)).get()).toBe(900);
  adapter.save("cursor", 950);
  expect(saved.get()).toBe(950);
  saved.clear();
  source.set(5);
  expect(saved.get()).toBe(5);
  expect(save).not.toHaveBeenCalled();
});

test("with no subscriber it reads as undefined until an asynchronous adapter has answered one", async () => {
  const load = vi.fn(async () => 900);
  const saved = pipe(state(0), checkpoint("cursor", { load, save() {}, clear() {} }));
  expect([saved.get(), saved.get(), load.mock.calls.length]).toEqual([undefined, undefined, 1]);
  const subscription = subscribe(saved, () => {});
  await flush();
  subscription.unsubscribe();
  expect(saved.get()).toBe(900);
});

test.each([
  [900, 900],
  [undefined, 0],
])("a reader of the present value waits for an asynchronous load of %s", async (stored, value) => {
  const adapter = { load: async () => stored, save() {}, clear() {} };
  const make = () => pipe(state(0), checkpoint("cursor", adapter));
  const saved = make();
  expect([await firstValueFrom(saved), await firstValueFrom(saved)]).toEqual([value, value]);
  const asInner = record(pipe(of(1), switchMap(make)));
  const later = record(make());
  await flush();
  expect([asInner, later]).toEqual([[value], stored ? [stored] : []]);
});

test("it reads as what the latest connection loaded", async () => {
  let stored = 900;
  const adapter = { load: async () => stored, save() {}, clear() {} };
  const saved = pipe(state(0), checkpoint("cursor", adapter));
  for (stored of [900, 950]) {
    const subscription = subscribe(saved, () => {});
    await flush();
    subscription.unsubscribe();
    expect(saved.get()).toBe(stored);
  }
});

test("a load that gives a callbag is refused", async () => {
  const refusal = "checkpoint: the adapter's load gave a function";
  const on = (load) => pipe(state(0), checkpoint("cursor", { load, save() {}, clear() {} }));
  expect(() => on(() => of(1).source).get()).toThrow(refusal);
  for (const load of [() => of(1).source, async () => of(1).source]) {
    const seen = [];
    subscribe(on(load), (value) => seen.push(value), {
      onError: (error) => seen.push(error.message),
    });
    await flush();
    expect(seen).toEqual([expect.stringContaining(refusal)]);
  }
});

test("a new connection recovers what the last one saved", () => {
  const source = producer();
  const saved = pipe(source, checkpoint("cursor", memoryAdapter()));
  const first = subscribe(saved, () => {});
  source.emit(7);
  first.unsubscribe();
  expect(record(saved)).toEqual([7]);
});

test("values and the end that come during a load follow it, in order", async () => {
  const loading = deferred();
  const adapter = { load: () => loading.promise, save: vi.fn(), clear() {} };
  const seen = [];
  subscribe(pipe(of(1, 2), checkpoint("cursor", adapter)), (value) => seen.push(value), {
    onEnd: () => seen.push("end"),
  });
  await flush();
  expect(seen).toEqual([]);
  expect(adapter.save).not.toHaveBeenCalled();
  loading.resolve("saved");
  await flush();
  expect(seen).toEqual(["saved", 1, 2, "end"]);
  expect(adapter.save.mock.calls).toEqual([
    ["cursor", 1],
    ["cursor", 2],
  ]);
});

test("a load that lands after its connection closed reaches nobody", async () => {
  const load = manual();
  const saved = pipe(producer(), checkpoint("cursor", { load, save() {}, clear() {} }));
  subscribe(saved, () => {}).unsubscribe();
  const values = record(saved);
  load.calls[0].resolve("for the first");
  await flush();
  load.calls[1].resolve("for the second");
  await flush();
  expect(values).toEqual(["for the second"]);
});

test("saves and clear land one at a time, in order", async () => {
  const save = manual();
  const clear = vi.fn();
  const source = producer();
  const saved = pipe(source, checkpoint("cursor", { load() {}, save, clear }));
  const values = record(saved);
  source.emit(1);
  source.emit(2);
  const cleared = saved.clear();
  await flush();
  expect(values).toEqual([1, 2]);
  expect(save.calls).toHaveLength(1);
  save.calls[0].resolve();
  await flush();
  expect(save.calls.map(({ args }) => args)).toEqual([[1], [2]]);
  expect(saved.meta.get().persistCount).toBe(1);
  expect(clear).not.toHaveBeenCalled();
  save.calls[1].resolve();
  await cleared;
  expect(clear).toHaveBeenCalledExactlyOnceWith("cursor");
});

test("clear is synchronous on a synchronous adapter", () => {
  const adapter = holding(1);
  expect(pipe(state(0), checkpoint("cursor", adapter)).clear()).toBeUndefined();
  expect(adapter.load("cursor")).toBeUndefined();
});

test.each([
  ["throws", failWith("disk")],
  ["rejects", async () => failWith("disk")()],
])("a save that %s shows on meta, and the stream goes on", async (_, failure) => {
  const source = producer();
  const save = vi.fn().mockImplementationOnce(failure);
  const saved = pipe(source, checkpoint("cursor", { load() {}, save, clear() {} }));
  const values = record(saved);
  source.emit(1);
  await flush();
  expect(saved.meta.get()).toMatchObject({ persistCount: 0, error: { message: "disk" } });
  source.emit(2);
  expect(saved.meta.get()).toMatchObject({ persistCount: 1, error: undefined });
  expect(values).toEqual([1, 2]);
});

test("a failed load stays on meta, and values still pass", () => {
  const adapter = { ...memoryAdapter(), load: failWith("corrupt") };
  const saved = pipe(of(1), checkpoint("cursor", adapter));
  expect(record(saved)).toEqual([1]);
  expect(saved.meta.get()).toMatchObject({ recovered: false, error: { message: "corrupt" } });
});

test("meta is live by itself", () => {
  const adapter = memoryAdapter();
  const source = state(0);
  const metas = record(pipe(source, checkpoint("cursor", adapter)).meta);
  source.set(3);
  expect([adapter.load("cursor"), metas.at(-1).persistCount]).toEqual([3, 1]);
});

test("refuses bad arguments", () => {
  expect(() => checkpoint("", memoryAdapter())).toThrow("checkpoint: id must be");
  expect(() => checkpoint("cursor", {})).toThrow("save, load and clear");
});
