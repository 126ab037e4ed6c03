import { useState } from "preact/hooks";
import type { LimitsRow } from "../../PageData.js";
import { post } from "../api.js";
import { Dialog } from "./Dialog.js";

/** Sets the stored limits of a queue, or of one of its groups. */
export function LimitsDialog({ queue, limits }: { queue: string; limits: readonly LimitsRow[] }) {
  const [group, setGroup] = useState("");
  const present = limits.find((one) => (one.group ?? "") === group);
  const { concurrency, rateLimit } = present ?? {};
  async function submit(form: FormData): Promise<string> {
    const field = (name: string): string | undefined => `${form.get(name)}` || undefined;
    const max = field("max");
    const windowMs = max && Math.round(Number(field("seconds")) * 1000);
    const fields = { group: field("group"), concurrency: field("concurrency"), max, windowMs };
    await post("limits", { queue, ...fields });
    return "The limits are saved.";
  }
  return (
    <Dialog title="Limits" verb="Save" submit={submit}>
      <p class="muted">They hold for all workers together, from now on. An empty one is lifted.</p>
      <label>
        Group
        <input
          name="group"
          list="groups"
          placeholder="The whole queue"
          autocomplete="off"
          onInput={({ currentTarget }) => setGroup(currentTarget.value)}
        />
      </label>
      <datalist id="groups">
        {limits.map(({ group }) => group !== undefined && <option key={group} value={group} />)}
      </datalist>
      <div class="fields" key={present ? group : null}>
        <NumberField name="concurrency" label="Jobs at a time" value={concurrency} />
        <NumberField name="max" label="Jobs per window" value={rateLimit?.max} />
        <label>
          Window, seconds
          <input
            name="seconds"
            type="number"
            min={0.001}
            step="any"
            required
            defaultValue={`${(rateLimit?.windowMs ?? 1000) / 1000}`}
          />
        </label>
      </div>
    </Dialog>
  );
}

function NumberField(props: { name: string; label: string; value: number | undefined }) {
  const { name, label, value = "" } = props;
  return (
    <label>
      {label}
      <input name={name} type="number" min={1} placeholder="No limit" defaultValue={`${value}`} />
    </label>
  );
}
