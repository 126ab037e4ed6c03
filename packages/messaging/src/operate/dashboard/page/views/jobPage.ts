import type { JobView, QueueSummary } from "../../PageData.js";
import { type Child, h } from "../dom.js";
import { count, dateAndTime, duration } from "../format.js";
import { linkTo } from "../route.js";
import { badge, card, heading, jobButtons, progressBar } from "./parts.js";

const TOKENS =
  /("(?:[^"\\\n]|\\.)*":?|'(?:[^'\\\n]|\\.)*'|-?\b\d[\d.e+-]*n?\b|\b(?:true|false|null|undefined)\b)/;
/** Longer text is left plain, since it is drawn again every second. */
const LONGEST_COLOURED = 20_000;

function coloured(text: string): Child {
  if (text.length > LONGEST_COLOURED) return text;
  return text.split(TOKENS).map((part, index) => {
    if (index % 2 === 0) return part;
    const kind = part.endsWith(":") ? "key" : /^["']/.test(part) ? "string" : "literal";
    return h(`span.${kind}`, {}, part);
  });
}

function stack(text: string): Child {
  const parts = text.split(/((?:\n +at .*)+)/);
  return parts.map((part, index) => h(index % 2 === 0 ? "strong.bad" : "span.muted", {}, part));
}

export function jobPage({ key, name }: QueueSummary, { job }: JobView, readOnly: boolean): Child {
  const fact = (label: string, value: Child): Child =>
    value !== undefined &&
    value !== false &&
    h("div", { "data-key": label }, h("dt", {}, label), h("dd", {}, value));
  const facts = [
    fact("Attempts", count(job.attempts)),
    fact("Stalls", job.stalls > 0 && count(job.stalls)),
    fact("Progress", job.status === "active" && progressBar(job.progress, "Progress")),
    fact("Last attempt took", job.duration !== undefined && duration(job.duration)),
    fact("Added", dateAndTime(job.addedAt)),
    fact("Due", job.runAt !== undefined && dateAndTime(job.runAt)),
    fact("Priority", `${job.priority}`),
    fact("Group", job.group),
    fact("Dedupe key", job.dedupeKey),
  ];
  const block = (title: string, tag: string, text: Child): Element =>
    card(title, undefined, h(tag, { tabindex: 0 }, text));
  return [
    heading(
      ["Queue / ", h("a", { href: linkTo({ queue: key, status: job.status }) }, name)],
      `Job ${job.seq}`,
      badge(job.status),
      !readOnly && jobButtons(key, job, false),
    ),
    h("dl.card.facts", {}, facts),
    job.error !== undefined && block("Error", "pre", stack(job.error)),
    block("Data", "pre", coloured(job.data)),
    job.result !== undefined && block("Result", "pre", coloured(job.result)),
  ];
}
