import type { ComponentChildren, TargetedSubmitEvent } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Alarm } from "../components/basics.js";
import { usePage } from "../context.js";

interface DialogProps {
  title: string;
  /** The text of the button that makes the change. */
  verb: string;
  /** The text of the button that does not. Default: "Cancel". */
  dismissal?: string;
  isDangerous?: boolean;
  isWide?: boolean;
  isDisabled?: boolean;
  /** Makes the change, and gives what to tell the user. */
  submit(form: FormData): Promise<string>;
  children: ComponentChildren;
}

/**
 * Asks before a change. The focus begins on the first field, or else on Cancel. A change that fails
 * leaves it open, so that nothing typed is lost.
 */
export function Dialog(props: DialogProps) {
  const { setDialog, changed, failed } = usePage();
  const element = useRef<HTMLDialogElement>(null);
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<string>();
  useLayoutEffect(() => element.current?.showModal(), []);

  const close = (): void => element.current?.close();
  async function submit(event: TargetedSubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    if (isBusy) return;
    setBusy(true);
    try {
      const message = await props.submit(new FormData(event.currentTarget));
      close();
      changed(message);
    } catch (error) {
      if (!element.current?.open) failed(error);
      setError((error as Error).message);
      setBusy(false);
    }
  }
  return (
    <dialog
      ref={element}
      class={props.isWide ? "card broad" : "card"}
      aria-labelledby="question"
      onClose={() => setDialog(undefined)}
    >
      <form class="form" onSubmit={submit}>
        <h2 id="question">{props.title}</h2>
        {props.children}
        <Alarm message={error} />
        <div class="actions">
          <button type="button" class="button" onClick={close}>
            {isBusy ? "Close" : (props.dismissal ?? "Cancel")}
          </button>
          <button
            type="submit"
            class={props.isDangerous ? "button danger" : "button primary"}
            disabled={props.isDisabled}
            aria-busy={isBusy}
          >
            {isBusy ? "Working…" : props.verb}
          </button>
        </div>
      </form>
    </dialog>
  );
}
