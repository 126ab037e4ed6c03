import { decode, encode } from "@millrace/utils/codec";
import { parse, stringify } from "devalue";
import { time } from "../core/timing.js";
import { answer } from "../harness/contestant.js";

const roundTrips: Record<string, (value: object) => object> = {
  millrace: (value) => decode(encode(value)),
  devalue: (value) => parse(stringify(value)),
  JSON: (value) => JSON.parse(JSON.stringify(value)),
};

const job = (id: number): object => ({
  id,
  to: `user${id}@example.com`,
  tags: ["welcome"],
  urgent: false,
});

const workloads: Record<string, object[]> = {
  "a small job": Array.from({ length: 10_000 }, (_, id) => job(id)),
  "100 rows": Array.from({ length: 100 }, () => Array.from({ length: 100 }, (_, id) => job(id))),
  "a small job with a Date": Array.from({ length: 10_000 }, (_, id) => ({
    ...job(id),
    at: new Date(id),
  })),
};

const roundTrip = roundTrips[process.argv[2] as string] as (value: object) => object;

answer((event: string) => {
  const values = workloads[event] as object[];
  let copies: object[] = [];
  const { nanoseconds } = time(values.length, () => {
    copies = values.map(roundTrip);
    return copies.length;
  });
  return { nanoseconds, checksum: JSON.stringify(copies).length };
});
