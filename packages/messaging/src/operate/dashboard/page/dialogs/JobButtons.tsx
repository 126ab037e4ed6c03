import type { EditableData, JobRow } from "../../PageData.js";
import { call, post } from "../api.js";
import { ChangeButton } from "../components/basics.js";
import { useHoldsRuns, usePage } from "../context.js";
import { linkTo, queryOf, route } from "../route.js";
import { Dialog } from "./Dialog.js";

interface JobProps {
  queue: string;
  job: JobRow;
}

/** The changes that suit a job's status. Only removal asks first, since it cannot be undone. */
export function JobButtons({ queue, job, isCompact }: JobProps & { isCompact?: boolean }) {
  const { changed, failed, setDialog } = usePage();
  if (useHoldsRuns(queue)) return null;
  const { seq, status } = job;
  const make = (change: string, outcome: string) => () =>
    post(change, { queue, job: seq }).then(() => changed(`Job ${seq} ${outcome}.`), failed);
  return (
    <>
      {status === "failed" && (
        <ChangeButton
          icon="retry"
          text="Retry"
          label={`Retry job ${seq}`}
          isCompact={isCompact}
          onClick={make("retry", "will run again")}
        />
      )}
      {status === "scheduled" && (
        <ChangeButton
          icon="promote"
          text="Run now"
          label={`Run now: job ${seq}`}
          isCompact={isCompact}
          onClick={make("promote", "will run now")}
        />
      )}
      <ChangeButton
        icon="remove"
        text="Remove"
        label={`Remove job ${seq}`}
        isCompact={isCompact}
        onClick={() => setDialog(<RemoveDialog queue={queue} job={job} />)}
      />
    </>
  );
}

function RemoveDialog({ queue, job: { seq, status } }: JobProps) {
  async function submit(): Promise<string> {
    await post("remove", { queue, job: seq });
    if (route().has("job") || route().has("id")) location.replace(linkTo({ queue, status }));
    return `Job ${seq} is removed.`;
  }
  return (
    <Dialog title={`Remove job ${seq}?`} verb="Remove" isDangerous submit={submit}>
      <p class="muted">
        Its data and result are deleted for good. If it is running, it is aborted.
      </p>
    </Dialog>
  );
}

export function EditButton({ queue, job }: JobProps) {
  const { setDialog, failed } = usePage();
  if (useHoldsRuns(queue) || job.status === "active" || job.status === "completed") return null;
  const open = () =>
    call<EditableData>(`api/data?${queryOf({ queue, job: job.seq })}`).then(
      (data) => setDialog(<EditDialog queue={queue} job={job} data={data} />),
      failed,
    );
  return <ChangeButton icon="edit" text="Edit data" onClick={open} />;
}

function EditDialog({ queue, job: { seq, status }, data }: JobProps & { data: EditableData }) {
  async function submit(form: FormData): Promise<string> {
    const retry = form.has("retry") ? "true" : undefined;
    await post("update", { queue, job: seq, retry }, `${form.get("data")}`);
    return `Job ${seq} is saved${retry ? ", and will run again" : ""}.`;
  }
  return (
    <Dialog title={`Edit job ${seq}`} verb="Save" isWide submit={submit}>
      <label>
        Data, as JSON
        <textarea name="data" rows={14} spellcheck={false} defaultValue={data.json} />
      </label>
      {!data.isExact && (
        <p class="muted">
          Some values here, such as dates or BigInts, are not JSON. Those that you leave as they
          are, where they are, keep their types.
        </p>
      )}
      {status === "failed" && (
        <label class="check">
          <input type="checkbox" name="retry" defaultChecked />
          Retry it after saving
        </label>
      )}
    </Dialog>
  );
}
