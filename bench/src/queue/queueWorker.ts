import { answer } from "../harness/contestant.js";
import { type LibraryName, libraries } from "./libraries.js";
import { type Request, scenarios } from "./scenarios.js";

const open = libraries[process.argv[2] as LibraryName];

answer(({ scenario, location, jobs }: Request) => {
  globalThis.gc?.();
  return scenarios[scenario](open, location, jobs);
});
