// Compares the fault run's log, whose lines are in the order of time, with the stored runs.
import { isDeepStrictEqual } from "node:util";
import { fateOf, itemsOf, MESSAGES } from "./order.js";

/** Each attempt logs a result of its own, and the one that is stored must be the last to begin. */
function auditSteps(reports, lines) {
  const counts = { steps: 0, cutShort: 0, frozenAsItBegan: 0 };
  const [storedStepRanAgain, resultChanged] = [[], []];
  const [begun, stored, thawedAt] = [new Set(), new Set(), new Map()];
  for (const [pid, time, what, id, name, result] of lines) {
    const step = `${id} ${name}`;
    const isKept = reports
      .get(id)
      ?.steps.some((kept) => kept.name === name && kept.result === result);
    const wasCalledBeforeFreeze = Number(time) < thawedAt.get(pid);
    thawedAt.set(pid, what === "thawed" ? Number(time) : 0);
    if (what === "saw" && !isKept) resultChanged.push(step);
    if (what !== "ran") continue;
    if (!stored.has(step)) counts[begun.has(step) ? "cutShort" : "steps"]++;
    // A freeze can fall between the call of a step and its line in the log, as it can anywhere in a step.
    else if (wasCalledBeforeFreeze) counts.frozenAsItBegan++;
    else storedStepRanAgain.push(step);
    begun.add(step);
    if (isKept) stored.add(step);
  }
  return { counts, storedStepRanAgain, resultChanged };
}

export function audit(runs, reports, lines) {
  const { counts, ...ofSteps } = auditSteps(reports, lines);
  const found = {
    wrongEnd: [],
    ...ofSteps,
    wrongMessages: [],
    wrongUndoing: [],
    wrongChildren: [],
  };
  const undone = new Set(lines.filter(([, , what]) => what === "undid").map(([, , , id]) => id));
  const errorEvents = {};
  for (const [, , what, code] of lines) {
    if (what === "error") errorEvents[code] = (errorEvents[code] ?? 0) + 1;
  }
  const notes = Array.from({ length: MESSAGES }, (_, note) => note);
  const named = new Set();
  for (let n = 0; n < runs; n++) {
    const { status, output, error, steps = [] } = reports.get(`${n}`) ?? {};
    const items = itemsOf(n).map((item) => item * 2);
    const expected = status === "completed" ? { notes, items, extra: undefined } : undefined;
    const isRight =
      status === fateOf(n) &&
      isDeepStrictEqual(output, expected) &&
      (status !== "failed" || error.message === "out of stock");
    if (!isRight) found.wrongEnd.push(`${n} ${status} ${error?.message ?? ""}`);
    const taken = steps
      .filter(({ kind, result }) => kind === "wait" && result)
      .map(({ result }) => result.value);
    if (!isDeepStrictEqual(taken, status === "cancelled" ? notes.slice(0, taken.length) : notes))
      found.wrongMessages.push(n);
    const mustUndo = status !== "completed" && steps[0]?.status === "completed";
    if (undone.has(`${n}`) !== mustUndo) found.wrongUndoing.push(n);
    for (const { id } of steps.flatMap(({ children }) => children)) named.add(id);
  }
  for (const { id, parent, status } of reports.values()) {
    const isEnded =
      status === "completed" || (status === "cancelled" && fateOf(parent?.id) === status);
    if (parent && !(isEnded && named.has(id))) found.wrongChildren.push(`${id} ${status}`);
  }
  return { children: reports.size - runs, ...counts, errorEvents, violations: found };
}
