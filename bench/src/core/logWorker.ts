import { reactiveLog, subscribe } from "@millrace/core";
import { answer } from "../harness/contestant.js";
import { time } from "./timing.js";

const STEPS = 1_000_000;

const log = reactiveLog<number>({ maxSize: Number(process.argv[2]) });
let heard = 0;
subscribe(log.events, () => heard++);

// The warm-up turns fill the log.
answer(() =>
  time(STEPS, () => {
    for (let n = 0; n < STEPS; n++) log.append(n);
    return heard;
  }),
);
