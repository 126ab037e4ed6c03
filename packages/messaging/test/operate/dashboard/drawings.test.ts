import fc from "fast-check";
import { expect, test } from "vitest";
import { chartOf, Throughput } from "../../../src/operate/dashboard/monitors/Throughput.js";
import { layOut } from "../../../src/operate/dashboard/page/components/layOut.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);

test("jobs between two samples are shared among the seconds between them", () => {
  const throughput = new Throughput();
  throughput.sample({ completed: 1000, failed: 5 }, 100_000);
  throughput.sample({ completed: 1010, failed: 6 }, 104_000);
  const { completed, failed } = chartOf(
    [...throughput.seconds, ...throughput.seconds],
    "minute",
    104_000,
  );
  expect(completed.slice(-6)).toEqual([0, 4, 6, 4, 6, 0]);
  expect(sum(failed)).toBe(2);
  expect(sum(chartOf(throughput.seconds, "minute", 170_000).completed)).toBe(0);
});

test("the chart counts every rise of a total once, and no fall", () => {
  const samples = fc.array(fc.tuple(fc.nat(1100), fc.nat(5000)), { maxLength: 50 });
  const property = fc.property(samples, (steps) => {
    const throughput = new Throughput();
    let [now, last, risen] = [1e12, 0, 0];
    throughput.sample({ completed: 0, failed: 0 }, now);
    for (const [wait, completed] of steps) {
      now += wait;
      risen += Math.max(completed - last, 0);
      last = completed;
      throughput.sample({ completed, failed: 0 }, now);
    }
    expect(sum(chartOf(throughput.seconds, "minute", now).completed)).toBe(risen);
  });
  fc.assert(property, { seed: 8 });
});

test("in any DAG, edges run forward and no step covers another or an edge", () => {
  const box = { along: 100, across: 50 };
  const dags = fc.array(fc.array(fc.nat(), { maxLength: 3 }), { maxLength: 25 });
  const property = fc.property(dags, (picks) => {
    const steps = picks.map((deps, i) => ({
      name: `${i}`,
      deps: i ? deps.map((n) => `${n % i}`) : [],
    }));
    const { nodes, edges, size } = layOut(steps, box);
    const passes = edges.flatMap(({ via }) => via);
    const within = (room, a) => (b) =>
      a !== b && a.along === b.along && Math.abs(a.across - b.across) < room;
    for (const node of nodes.values()) {
      expect([...nodes.values()].some(within(50, node)) || passes.some(within(25, node))).toBe(
        false,
      );
      expect(Math.min(node.across, size.across - node.across)).toBeGreaterThan(24.9);
    }
    for (const { from, to, via } of edges) {
      expect(nodes.get(to).along - nodes.get(from).along).toBe((via.length + 1) * 144);
    }
    expect(edges).toHaveLength(sum(steps.map(({ deps }) => new Set(deps).size)));
  });
  fc.assert(property, { seed: 8 });
});
