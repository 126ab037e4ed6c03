import type { JobRow, Paged } from "../../PageData.js";
import type { ChangeName } from "../change.js";
import { type Child, h } from "../dom.js";
import { dateAndTime, fromNow, percent } from "../format.js";
import { linkWith, route } from "../route.js";
import { type IconName, icon } from "./icon.js";

export const JOB_STATUSES = ["active", "waiting", "scheduled", "completed", "failed"] as const;

export function badge(status: string): Element {
  return h("span.badge", { "data-status": status }, status);
}

export function dot(status: string): Element {
  return h("span.dot", { "data-status": status });
}

export function moment(time: number): Element {
  return h("time", { title: dateAndTime(time) }, fromNow(time));
}

export function progressBar(share: number, label: string): Element {
  const bar = h("progress", { value: share, "aria-label": label });
  return h("span.progress", {}, bar, h("span", {}, percent(share)));
}

export function heading(trail: Child, title: string, badges?: Child, actions?: Child): Element {
  return h(
    "header.heading",
    {},
    h("div", {}, h("p.trail", {}, trail), h("div.title", {}, h("h1", {}, title), badges)),
    h("div.actions", {}, actions),
  );
}

export function card(title: string, aside: Child, ...content: Child[]): Element {
  const head = h("header", {}, h("h2", {}, title), aside);
  return h("section.card", { "data-key": title, "aria-label": title }, head, content);
}

export function empty(message: string): Element {
  return h("p.empty", {}, message);
}

export function alarm(message: string | undefined): Child {
  return message !== undefined && h("p.alarm", { role: "alert" }, message);
}

/** Each column is its title and its classes, which its cells share. */
export type Column<Row> = readonly [title: string, classes: string, cell: (row: Row) => Child];

export function table<Row>(
  rows: readonly Row[],
  keyOf: (row: Row) => string | number,
  columns: readonly (Column<Row> | false)[],
): Element {
  const shown = columns.filter((column) => column !== false);
  const titles = shown.map(([title, classes]) => h(`th.${classes}`, { scope: "col" }, title));
  const lines = rows.map((row) => {
    const cells = shown.map(([, classes, cell]) => h(`td.${classes}`, {}, cell(row)));
    return h("tr", { "data-key": keyOf(row) }, cells);
  });
  return h("table", {}, h("thead", {}, h("tr", {}, titles)), h("tbody", {}, lines));
}

/** Links that set one field of the route. */
export function switcher(label: string, choices: readonly [string, string, boolean][]): Element {
  const links = choices.map(([text, href, isCurrent]) =>
    h("a", { href, "aria-current": isCurrent && "true" }, text),
  );
  return h("nav.switcher", { "aria-label": label }, links);
}

export function pager({ before, after }: Paged<unknown>): Child {
  const page = (text: string, fields: object): Element => {
    const href = linkWith({ before: undefined, after: undefined, ...fields });
    return h("a.button", { href, "data-key": text }, text);
  };
  const isFirst = before === undefined && !route().has("after");
  const links = [
    !isFirst && page("First", {}),
    before !== undefined && page("Previous", { before }),
    after !== undefined && page("Next", { after }),
  ];
  return links.some(Boolean) && h("nav.pager", { "aria-label": "Pages" }, links);
}

export function changeButton(name: ChangeName, symbol: IconName, text: string, queue: string) {
  return h("button.button", { "data-action": name, "data-queue": queue }, icon(symbol), text);
}

export function jobButtons(queue: string, { seq, status }: JobRow, isCompact: boolean): Child {
  const button = (name: "retry" | "remove", text: string): Element =>
    h(
      isCompact ? "button.quiet" : "button.button",
      {
        "data-key": name,
        "data-action": name,
        "data-queue": queue,
        "data-job": seq,
        "aria-label": `${text} job ${seq}`,
        title: isCompact && text,
      },
      icon(name),
      !isCompact && text,
    );
  return [status === "failed" && button("retry", "Retry"), button("remove", "Remove")];
}
