import type { WorkflowRunView } from "../../PageData.js";
import { post } from "../api.js";
import { ChangeButton } from "../components/basics.js";
import { usePage } from "../context.js";
import { Dialog } from "./Dialog.js";

/** A name or a reason travels in the URL, which servers limit. */
const LONGEST_FIELD = 500;

interface RunProps {
  view: WorkflowRunView;
}

/** The changes that suit a run's status. */
export function RunButtons({ view }: RunProps) {
  const { setDialog } = usePage();
  const { status, finishedAt } = view.run;
  if (status === "failed" && !view.isUndone) {
    const ask = (): void => setDialog(<RetryDialog view={view} />);
    return <ChangeButton icon="retry" text="Retry" onClick={ask} />;
  }
  if (finishedAt !== undefined || status === "compensating") return null;
  const send = (): void => setDialog(<SendDialog view={view} />);
  const cancel = (): void => setDialog(<CancelDialog view={view} />);
  return (
    <>
      <ChangeButton icon="send" text="Send a message" onClick={send} />
      <ChangeButton icon="close" text="Cancel run" onClick={cancel} />
    </>
  );
}

function SendDialog({ view: { key, run } }: RunProps) {
  async function submit(form: FormData): Promise<string> {
    const fields = { workflow: key, run: run.key, name: `${form.get("name")}` };
    await post("send", fields, `${form.get("value")}`);
    return "The message is sent.";
  }
  return (
    <Dialog title="Send a message" verb="Send" submit={submit}>
      <label>
        Name
        <input
          name="name"
          list="awaited"
          required
          autocomplete="off"
          maxLength={LONGEST_FIELD}
          defaultValue={run.waitingFor.length === 1 ? run.waitingFor[0] : ""}
        />
      </label>
      <datalist id="awaited">
        {run.waitingFor.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      <label>
        Value, as JSON
        <textarea name="value" rows={6} spellcheck={false} placeholder="None" />
      </label>
      <p class="muted">It is kept until the run waits for a message of this name.</p>
    </Dialog>
  );
}

function CancelDialog({ view: { key, run } }: RunProps) {
  async function submit(form: FormData): Promise<string> {
    await post("cancel", { workflow: key, run: run.key, reason: `${form.get("reason")}` });
    return "The run will end as cancelled.";
  }
  return (
    <Dialog
      title="Cancel this run?"
      verb="Cancel it"
      dismissal="Keep it"
      isDangerous
      submit={submit}
    >
      <p class="muted">
        Its running steps are aborted, its children are cancelled and its compensations run. Nothing
        starts it again.
      </p>
      <label>
        Reason
        <input name="reason" autocomplete="off" maxLength={LONGEST_FIELD} placeholder="None" />
      </label>
    </Dialog>
  );
}

function RetryDialog({ view: { key, run, steps } }: RunProps) {
  async function submit(form: FormData): Promise<string> {
    const step = `${form.get("step")}` || undefined;
    await post("retry-run", { workflow: key, run: run.key, step });
    return "The run will go on.";
  }
  const distinct = new Map(steps.rows.map(({ name, index }) => [name, index]));
  return (
    <Dialog title="Retry this run?" verb="Retry it" submit={submit}>
      <label>
        Go on from
        <select name="step">
          <option value="">Where it failed</option>
          {[...distinct].map(([name, index]) => (
            <option key={index} value={index}>
              The first step named {name}
            </option>
          ))}
        </select>
      </label>
      <p class="muted">That step and all after it run again. Those before it keep their results.</p>
    </Dialog>
  );
}
