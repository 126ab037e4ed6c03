/** The name under which a database records the format of the run tables. */
export const RUNS_COMPONENT = "runs";

/** `running` and `compensating` are unfinished, whether or not a process is at work on them. */
export type RunStatus = "running" | "compensating" | "completed" | "failed";

export function isFinished(status: RunStatus): boolean {
  return status === "completed" || status === "failed";
}

/**
 * The right to write to a run. It has no time limit, and ends when another caller takes the run
 * over.
 */
export interface Ownership {
  readonly id: string;
  /** Random, and new for each takeover. */
  readonly owner: string;
}

export interface RunState {
  readonly status: RunStatus;
  readonly output?: string | undefined;
  readonly failure?: string | undefined;
}

/** A run without its input and output, which may be large. */
export interface ListedRun extends Omit<RunState, "output"> {
  readonly id: string;
  /** A short text that whoever made the run needs to have in a list. */
  readonly details?: string | undefined;
  readonly startedAt: number;
  readonly finishedAt?: number | undefined;
}

export interface StoredRun extends ListedRun, RunState {
  readonly request: string;
}

export interface RunQuery {
  /** Undefined for any. */
  readonly statuses: readonly RunStatus[] | undefined;
  /** The id of the run after which to go on. */
  readonly after: string | undefined;
  readonly limit: number;
}

/**
 * Where the runs of one pipeline are kept. Each has a journal, to which entries are only ever
 * added. Requests, details, outputs, failures and entries are opaque text.
 */
export interface RunStore {
  /** Makes a running run, owned by `ownership`. False, with no change, if the id is taken. */
  create(ownership: Ownership, request: string, details?: string): Promise<boolean>;
  /** Takes the run over, if it exists. Once this resolves, no earlier owner can write. */
  takeOver(ownership: Ownership): Promise<void>;
  /** `position` counts from 0. False, with no change, if the ownership is lost. */
  append(ownership: Ownership, position: number, entry: string): Promise<boolean>;
  /** False, with no change, if the ownership is lost. */
  update(ownership: Ownership, state: RunState): Promise<boolean>;
  read(id: string): Promise<StoredRun | undefined>;
  entries(id: string): Promise<string[]>;
  /** Newest first. */
  list(query: RunQuery): Promise<ListedRun[]>;
  /** Says whether the run was there. */
  remove(id: string): Promise<boolean>;
  /** Removes all finished runs but the `keep` that finished last. */
  trim(keep: number): Promise<void>;
}

/** Answers a query from every run, given newest first. */
export function selectRuns<Run extends { id: string; status: RunStatus }>(
  runs: readonly Run[],
  { statuses, after, limit }: RunQuery,
): Run[] {
  const start = after === undefined ? 0 : runs.findIndex(({ id }) => id === after) + 1;
  if (after !== undefined && start === 0) return [];
  return runs
    .slice(start)
    .filter(({ status }) => statuses?.includes(status) ?? true)
    .slice(0, limit);
}
