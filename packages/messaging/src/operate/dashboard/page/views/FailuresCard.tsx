import { useEffect, useState } from "preact/hooks";
import type { FailureRow, FailuresStep } from "../../PageData.js";
import { useScan } from "../api.js";
import { Alarm, Card } from "../components/basics.js";
import { usePage } from "../context.js";
import { BulkButton } from "../dialogs/BulkButton.js";
import { count, counted } from "../format.js";
import { linkToList, queryOf } from "../route.js";

const FIRST_SHOWN = 5;
const MOST_SHOWN = 100;
/** Grouping reads every failed job, so it stops here, and follows new failures only slowly. */
const MOST_GROUPED = 100_000;
const REGROUP_MS = 5000;
const REGROUP_MS_PER_JOB = 1;

function totalOf(groups: readonly FailureRow[]): number {
  return groups.reduce((sum, group) => sum + group.count, 0);
}

function merged(steps: readonly FailuresStep[]): FailureRow[] {
  const groups = new Map<string, FailureRow>();
  for (const group of steps.flatMap((step) => step.groups)) {
    groups.set(group.key, { ...group, count: group.count + (groups.get(group.key)?.count ?? 0) });
  }
  return [...groups.values()].sort((a, b) => b.count - a.count);
}

/** Failed jobs by their error's message. `failed` is the queue's live count of them. */
export function FailuresCard({ queue, failed }: { queue: string; failed: number }) {
  const { changes } = usePage();
  const [groups, setGroups] = useState<FailureRow[]>([]);
  const [lastFailed, setLastFailed] = useState(failed);
  const [showsAll, setShowsAll] = useState(false);
  const { steps, isRunning, isDone, error } = useScan<FailuresStep>(
    `api/failures?${queryOf({ queue })}`,
    (steps) => totalOf(steps.flatMap((step) => step.groups)) >= MOST_GROUPED,
    `${changes} ${lastFailed}`,
  );
  // The old groups stay on the page until the new ones are whole.
  useEffect(() => {
    if (!isRunning) setGroups(merged(steps));
  }, [steps, isRunning]);

  const total = totalOf(groups);
  const isStale = !isRunning && failed !== lastFailed;
  useEffect(() => {
    if (!isStale) return;
    const wait = Math.max(REGROUP_MS, total * REGROUP_MS_PER_JOB);
    const timer = setTimeout(() => setLastFailed(failed), wait);
    return () => clearTimeout(timer);
  }, [isStale]);

  const shown = groups.slice(0, showsAll ? MOST_SHOWN : FIRST_SHOWN);
  const scope = isDone || isRunning ? "" : ` among the first ${count(total)} jobs`;
  const note = total > 0 ? counted(groups.length, "message") + scope : isRunning && "Grouping…";
  return (
    <Card title="Failures by message" aside={<span class="muted">{note}</span>}>
      <Alarm message={error} />
      <ul class="rows failures">
        {shown.map(({ key, error, errorOf, count: jobs }) => (
          <li key={key}>
            <strong class="number">{count(jobs)}</strong>
            <progress value={jobs / total} aria-hidden="true" />
            <a class="line plain" title={error} href={linkToList({ error, errorOf })}>
              {error || "(no message)"}
            </a>
            <BulkButton
              change="retry"
              queue={queue}
              filter={{ status: "failed", error, errorOf }}
              text="Retry"
              label={`Retry those that failed with: ${error}`}
            />
          </li>
        ))}
      </ul>
      {groups.length > FIRST_SHOWN && (
        <div class="footer">
          <button type="button" class="quiet" onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? "Show fewer" : "Show more"}
          </button>
        </div>
      )}
    </Card>
  );
}
