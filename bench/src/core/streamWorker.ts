import { answer } from "../harness/contestant.js";
import { time } from "./timing.js";

const STEPS = 500_000;

const isEven = (n: number): boolean => n % 2 === 0;
const triple = (n: number): number => n * 3;
const add = (total: number, n: number): number => (total + n) & 0xfffffff;

let last = 0;
const see = (total: number): void => {
  last = total;
};

/** For each kind of source, a function that sends that many values through filter, map and scan. */
type Streams = Record<string, (steps: number) => void>;

const values = Array.from({ length: STEPS }, (_, index) => index + 1);

async function millrace(): Promise<Streams> {
  const { filter, fromIter, map, pipe, producer, scan, state, subscribe } = await import(
    "@millrace/core"
  );
  const listen = (source: import("@millrace/core").Store<number>): unknown =>
    subscribe(pipe(source, filter(isEven), map(triple), scan(add, 0)), see);
  const events = producer<number>();
  const latest = state(0);
  listen(events);
  listen(latest);
  return {
    "pushed events": (steps) => {
      for (let n = 1; n <= steps; n++) events.emit(n);
    },
    "a changing value": (steps) => {
      for (let n = 1; n <= steps; n++) latest.set(n);
    },
    "an array": () => listen(fromIter(values)),
  };
}

async function rxjs(): Promise<Streams> {
  const { BehaviorSubject, filter, from, map, Subject, scan } = await import("rxjs");
  const listen = (source: import("rxjs").Observable<number>): unknown =>
    source.pipe(filter(isEven), map(triple), scan(add, 0)).subscribe(see);
  const events = new Subject<number>();
  const latest = new BehaviorSubject(0);
  listen(events);
  listen(latest);
  return {
    "pushed events": (steps) => {
      for (let n = 1; n <= steps; n++) events.next(n);
    },
    "a changing value": (steps) => {
      for (let n = 1; n <= steps; n++) latest.next(n);
    },
    "an array": () => listen(from(values)),
  };
}

const streams = await (process.argv[2] === "millrace" ? millrace() : rxjs());

answer((source: string) =>
  time(STEPS, () => {
    streams[source]?.(STEPS);
    return last;
  }),
);
