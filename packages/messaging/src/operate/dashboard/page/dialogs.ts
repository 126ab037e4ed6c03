import { h } from "./dom.js";

const TOAST_MS = 5000;

const toasts = document.body.appendChild(h("div.toasts", { role: "status" }));

export function toast(message: string, isFailure = false): void {
  const note = h(isFailure ? "p.toast.failed" : "p.toast", {}, message);
  toasts.replaceChildren(note);
  setTimeout(() => note.remove(), isFailure ? 2 * TOAST_MS : TOAST_MS);
}

/** Asks before something that cannot be undone. Escape and the default button both say no. */
export function confirmed(question: string, detail: string, verb: string): Promise<boolean> {
  const no = h("button.button", { autofocus: true }, "Cancel");
  const yes = h("button.button.danger", {}, verb);
  const dialog = h(
    "dialog.card",
    { "aria-labelledby": "question" },
    h("h2", { id: "question" }, question),
    h("p.muted", {}, detail),
    h("div.actions", {}, no, yes),
  ) as HTMLDialogElement;
  no.addEventListener("click", () => dialog.close());
  yes.addEventListener("click", () => dialog.close("yes"));
  document.body.appendChild(dialog).showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}
