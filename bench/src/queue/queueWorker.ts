import { answer } from "../harness/contestant.js";
import { type Request, scenarios } from "./scenarios.js";
import { type SubjectName, subjects } from "./subjects.js";

const open = subjects[process.argv[2] as SubjectName];

answer(({ scenario, place, jobs }: Request) => {
  globalThis.gc?.();
  return scenarios[scenario](open, place, jobs);
});
