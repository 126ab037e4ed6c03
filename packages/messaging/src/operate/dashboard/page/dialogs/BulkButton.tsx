import type { CountStep, JobFilter } from "../../PageData.js";
import { post, useScan } from "../api.js";
import { Alarm, ChangeButton, ProgressBar } from "../components/basics.js";
import { usePage } from "../context.js";
import { counted } from "../format.js";
import { queryOf } from "../route.js";
import { Dialog } from "./Dialog.js";

const CHANGES = {
  retry: {
    text: "Retry all",
    verb: (jobs: string) => `Retry ${jobs}`,
    effect: "Each one waits again, with all of its attempts.",
    outcome: "will run again",
  },
  promote: {
    text: "Run all now",
    verb: (jobs: string) => `Run ${jobs} now`,
    effect: "Each one stops waiting for its time.",
    outcome: "will run now",
  },
  remove: {
    text: "Remove all",
    verb: (jobs: string) => `Remove ${jobs}`,
    effect: "They are deleted for good, with their data.",
    outcome: "removed",
  },
};

interface BulkProps {
  change: keyof typeof CHANGES;
  queue: string;
  filter: JobFilter;
}

/** Changes every job that a filter finds, after counting them and asking. */
export function BulkButton(props: BulkProps & { text?: string; label?: string }) {
  const { setDialog } = usePage();
  const { change, text = CHANGES[change].text, label } = props;
  const ask = (): void => setDialog(<BulkDialog {...props} />);
  return <ChangeButton icon={change} text={text} label={label} onClick={ask} />;
}

function BulkDialog({ change, queue, filter }: BulkProps) {
  const { verb, effect, outcome } = CHANGES[change];
  const scan = useScan<CountStep>(`api/count?${queryOf({ queue, ...filter })}`);
  const total = scan.steps.reduce((sum, { count }) => sum + count, 0);
  async function submit(): Promise<string> {
    const fields = { queue, ...filter, upTo: scan.steps[0]?.upTo };
    const [done = 0] = Object.values(await post<Record<string, number>>(`${change}-all`, fields));
    return `${counted(done, "job")} ${outcome}.`;
  }
  return (
    <Dialog
      title={scan.isDone ? `${verb(counted(total, `${filter.status} job`))}?` : "Counting jobs…"}
      verb={verb(scan.isDone ? counted(total, "job") : "jobs")}
      isDangerous={change === "remove"}
      isDisabled={!scan.isDone || total === 0}
      submit={submit}
    >
      {conditionsOf(filter).map(([field, label, value]) => (
        <p key={field} class="condition">
          <span class="muted">{label}</span> <code>{value}</code>
        </p>
      ))}
      {scan.isRunning && scan.steps.length > 0 && (
        <ProgressBar share={scan.progress} label="Progress of the count" />
      )}
      <p class="muted">
        {effect} {filter.status === "active" && "Their attempts are aborted. "}Jobs added from now
        on are left alone.
      </p>
      <Alarm message={scan.error} />
    </Dialog>
  );
}

/** The parts of a filter besides its status. */
export function conditionsOf(filter: JobFilter): [field: string, label: string, value: string][] {
  const labels = { search: "Containing", group: "In the group", error: "With the error" };
  return Object.entries(labels).flatMap(([field, label]) => {
    const value = filter[field as keyof typeof labels];
    return value === undefined ? [] : [[field, label, value]];
  });
}
