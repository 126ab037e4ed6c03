import { abortError } from "../execution/abortError.js";
import type { Cell, Outcome } from "../execution/Cell.js";
import { Execution } from "../execution/Execution.js";
import { OneShotExecution } from "../execution/OneShotExecution.js";
import type { Scope } from "../execution/Scope.js";
import type { StepError, StepPath } from "../execution/StepError.js";
import type { Plan, PlanNode } from "../plan/compilePlan.js";
import { isWork } from "../steps/Recipe.js";
import type { Answer } from "../stores/listen.js";
import { type Inputs, lags, newest, type Stamp } from "./Inputs.js";
import type { Delivery, Relay } from "./Relay.js";

interface Result extends Delivery {
  readonly stamp: Stamp;
}

/** What came of the steps that were started since the pipeline was last at rest. */
export interface Verdict {
  readonly failure: StepError | undefined;
  /** A task is still without the value of some source. */
  readonly isIncomplete: boolean;
}

/**
 * The execution that triggers drive. It lasts until a reset, and a trigger starts again only what
 * lies below it, so that several triggers can share a pipeline.
 */
export class LiveExecution extends Execution {
  readonly #inputs: Inputs;
  readonly #relays: ReadonlyMap<PlanNode, Relay>;
  readonly #onSettled: () => void;
  readonly #results = new Map<Cell, Result>();
  /** Relays that have been fed for the present trigger. What the others emit is late. */
  readonly #fed = new Set<Cell>();
  /** Joins that wait to learn whether a timed step passes the trigger on. */
  readonly #held = new Set<PlanNode>();
  readonly #touched = new Set<Cell>(this.cells);

  constructor(
    plan: Plan,
    scope: Scope,
    inputs: Inputs,
    relays: ReadonlyMap<PlanNode, Relay>,
    onSettled: () => void,
  ) {
    super(plan, scope, []);
    this.#inputs = inputs;
    this.#relays = relays;
    this.#onSettled = onSettled;
  }

  child(plan: Plan, path: StepPath, onEnd: () => void): Execution {
    return new OneShotExecution(plan, this.scope, path, undefined, onEnd);
  }

  /** Starts `nodes` again, with all that lies below them. */
  restart(nodes: readonly PlanNode[]): void {
    const cells = this.#invalidate(nodes);
    this.scope.scheduler.soon(() => this.resume(cells));
  }

  /** Looks again at the joins whose timed step has dropped the trigger. Says whether there were any. */
  releaseHeld(): boolean {
    if (this.#held.size === 0) return false;
    this.restart([...this.#held]);
    return true;
  }

  /** Whether a relay's message is awaited, is a trigger for the steps below it, or comes too late. */
  classify(relay: Relay, { kind }: Answer): "answer" | "trigger" | "late" {
    const cell = this.cellOf(relay.node);
    if (cell.phase === "running") return "answer";
    const isCurrent = this.#fed.has(cell) || !relay.hasBeenFed;
    const isNews = kind === "value" || kind === "error";
    return isNews && isCurrent && !cell.isOpen && cell.phase !== "blocked" ? "trigger" : "late";
  }

  /** Settles a relay; one that had already settled starts the steps below it again. */
  answer({ node }: Relay, answer: Answer): void {
    const cell = this.cellOf(node);
    const below = cell.isOpen ? [] : this.#invalidate([node]);
    cell.phase = "running";
    this.#fed.add(cell);
    this.settleBy(cell, answer);
    if (below.length > 0) this.resume(below);
  }

  /** Judges the steps started since the last call. `strictly` is for the start, when no trigger has fired. */
  takeVerdict(strictly: boolean): Verdict {
    const cells = [...this.#touched];
    this.#touched.clear();
    const isBlocked = cells.some(({ phase }) => phase === "blocked");
    const lacksInput = ({ phase, node }: Cell): boolean =>
      phase === "unreached" &&
      isWork(node.recipe) &&
      (strictly || node.deps.some((dep) => this.cellOf(dep).phase === "done"));
    const failure = cells.find((cell) => cell.failure)?.failure;
    return {
      failure: failure ?? (isBlocked ? this.failure : undefined),
      isIncomplete: cells.some(lacksInput),
    };
  }

  override settle(cell: Cell, outcome: Outcome, value?: unknown): void {
    if (outcome === "done") {
      const stamp = this.#inputs.get(cell.node)?.stamp ?? this.#latestAbove(cell);
      this.#results.set(cell, { value, stamp });
    }
    super.settle(cell, outcome, value);
  }

  protected onSettled(): void {
    this.#onSettled();
  }

  protected override obstacleTo(cell: Cell): Outcome | undefined {
    const obstacle = super.obstacleTo(cell);
    if (this.#inputs.get(cell.node)) return obstacle === "blocked" ? obstacle : undefined;
    if (obstacle || !isWork(cell.node.recipe) || this.#currentResults(cell).every(Boolean)) {
      return obstacle;
    }
    // One arm has dropped this trigger, or is yet to pass it on; its value is an older trigger's.
    if (!this.#inputs.isAwaiting) return "skipped";
    this.#held.add(cell.node);
    return "unreached";
  }

  protected startReactive(cell: Cell): void {
    const relay = this.#relays.get(cell.node);
    if (!relay) {
      const answer = this.#inputs.get(cell.node)?.answer;
      if (answer) this.settleBy(cell, answer);
      else this.settle(cell, "unreached");
      return;
    }
    this.#fed.add(cell);
    this.scope.observer.publish(() => {
      const answer = relay.feed(this.#currentResults(cell));
      if (answer) this.settleBy(cell, answer);
    });
  }

  #invalidate(nodes: readonly PlanNode[]): Cell[] {
    const cells = new Set(nodes.map((node) => this.cellOf(node)));
    for (const cell of cells) {
      this.reopen(cell);
      this.#results.delete(cell);
      this.#fed.delete(cell);
      this.#held.delete(cell.node);
      this.#touched.add(cell);
      // An input is started again only by news of its own.
      for (const node of cell.node.dependants) {
        if (!this.#inputs.get(node)) cells.add(this.cellOf(node));
      }
    }
    const names = new Set<unknown>([...cells].map(({ node }) => node.name));
    this.scope.undos = this.scope.undos.filter(({ path }) => !names.has(path[0]));
    let reason: Error | undefined;
    for (const { job } of cells) {
      if (!job || job.isOver) continue;
      reason ??= abortError("A newer trigger took this one's place");
      job.abort(reason);
    }
    return [...cells];
  }

  #latestAbove({ node }: Cell): Stamp {
    return newest(node.deps.flatMap((dep) => this.#results.get(this.cellOf(dep))?.stamp ?? []));
  }

  /** Each dependency's result, unless it has none, or another's comes from a newer trigger. */
  #currentResults(cell: Cell): (Result | undefined)[] {
    const latest = this.#latestAbove(cell);
    return cell.node.deps.map((dep) => {
      const result = this.#results.get(this.cellOf(dep));
      return result && !lags(result.stamp, latest) ? result : undefined;
    });
  }
}
