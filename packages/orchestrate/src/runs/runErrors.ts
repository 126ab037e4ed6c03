import { show } from "@millrace/internal";

export function leaseLost(id: string): Error {
  const message = `Run ${show(id)} was taken over by another worker, or forgotten; this worker's result was not stored`;
  return Object.assign(new Error(message), { code: "MILLRACE_RUN_TAKEN_OVER" });
}

export function runMismatch(id: string, difference: string): Error {
  const message = `Run ${show(id)} was started with ${difference}; use another id, or forget() this one`;
  return Object.assign(new Error(message), { code: "MILLRACE_RUN_MISMATCH" });
}
