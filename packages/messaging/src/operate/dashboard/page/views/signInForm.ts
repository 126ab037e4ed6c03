import { h } from "../dom.js";
import { icon } from "./icon.js";

export function signInForm(): Element {
  const field = { name: "token", type: "password", autocomplete: "current-password" };
  return h(
    "main.locked",
    {},
    h(
      "form.card",
      {},
      h("p.brand", {}, icon("wheel"), "Millrace"),
      h("h1", {}, "Sign in"),
      h("label", {}, "Token", h("input", { ...field, required: true, autofocus: true })),
      h("button.button.primary", {}, "Open the dashboard"),
    ),
  );
}
