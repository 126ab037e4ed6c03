import { answer } from "../harness/contestant.js";
import { type LibraryName, libraries } from "./libraries.js";
import { type Request, scenarios } from "./scenarios.js";

const open = libraries[process.argv[2] as LibraryName];

answer((request: Request) => {
  globalThis.gc?.();
  return scenarios[request.scenario](open, request);
});
