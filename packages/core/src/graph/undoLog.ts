// A batch that puts its inputs back must disturb nobody. Plain values see to that themselves, being
// their own stamps. The undo log covers the rest: stores with `equals`, and nodes that were read
// halfway through the batch and would build a new object from the old inputs.

import { engine } from "./engine.js";
import { UNDOABLE } from "./flags.js";
import { type Dependency, type Dependent, same } from "./node.js";

export interface UndoEntry {
  readonly stamp: unknown;
  readonly flags: number;
  readonly inputs: readonly unknown[];
  /** Whatever else the node needs to go back. */
  readonly extra: unknown;
}

type Node = Dependency & Partial<Dependent>;

export const undoLog: Map<Node, UndoEntry> = /* @__PURE__ */ new Map();

function inputsOf(node: Node): unknown[] {
  const inputs = [];
  for (let link = node.deps; link; link = link.nextDep) inputs.push(link.seen);
  return inputs;
}

/** Notes what a node holds, unless this batch has done so already. */
export function recordUndo(node: Node, extra?: unknown): void {
  if (node.flags & UNDOABLE) return;
  undoLog.set(node, { stamp: node.stamp, flags: node.flags, inputs: inputsOf(node), extra });
  node.flags |= UNDOABLE;
  engine.extras = true;
}

export function hasSameInputs(node: Node, { inputs }: UndoEntry): boolean {
  const now = inputsOf(node);
  return now.length === inputs.length && now.every((seen, index) => same(seen, inputs[index]));
}

export function clearUndoLog(): void {
  if (!undoLog.size) return;
  for (const node of undoLog.keys()) node.flags &= ~UNDOABLE;
  undoLog.clear();
}
