import { aName, aWholeNumber, checkOptions, invalid, toError } from "@millrace/internal";
import { Cron } from "croner";

/** When a schedule ticks. */
export type Timing =
  | {
      /** Five fields, or six with seconds first: `"0 9 * * MON-FRI"`. */
      readonly cron: string;
      /** An IANA name such as `"Europe/Paris"`. Default: `"UTC"`, so that all machines agree. */
      readonly timezone?: string;
      readonly every?: undefined;
    }
  | {
      /** Milliseconds between ticks. The first comes that long after the schedule is first stored. */
      readonly every: number;
      readonly cron?: undefined;
      readonly timezone?: undefined;
    };

/** The last moment that a Date can hold, for a pattern that has run out of ticks. */
const NEVER = 8.64e15;

const AWS_PATTERN =
  "? stands only for a day; six fields begin with seconds here, so leave out the year that ends AWS's";

function hasStrayQuestionMark(cron: string): boolean {
  const fields = cron.trim().split(/\s+/);
  const days = fields.length === 5 ? [2, 4] : [3, 5];
  return fields.some((field, i) => field.includes("?") && !days.includes(i));
}

/** Checks a timing, and gives it with its defaults and with its keys in a fixed order. */
export function checkTiming(caller: string, timing: Timing): Timing {
  checkOptions(caller, timing, { cron: aName, timezone: aName, every: aWholeNumber(1) }, "timing.");
  const { cron, timezone, every } = timing ?? {};
  if (every !== undefined && cron === undefined && timezone === undefined) return { every };
  if (cron === undefined || every !== undefined) {
    throw invalid(caller, "timing", timing, "either { cron, timezone } or { every }");
  }
  const checked = { cron, timezone: timezone ?? "UTC" };
  try {
    new Intl.DateTimeFormat("en", { timeZone: checked.timezone });
  } catch {
    throw invalid(caller, "timezone", timezone, 'an IANA time zone, such as "Europe/Paris"');
  }
  let fault: string | undefined;
  try {
    // Croner would take text with a colon for a single date.
    if (cron.includes(":")) fault = "it has a colon";
    else if (hasStrayQuestionMark(cron)) fault = AWS_PATTERN;
    else if (nextTick(checked, Date.now()) === NEVER) fault = "it matches no date to come";
  } catch (error) {
    fault = toError(error).message;
  }
  if (fault) throw invalid(caller, "cron", cron, `a cron pattern (${fault})`);
  return checked;
}

/** The first tick after `now`. An interval keeps in step with `lastTick`, however many it missed. */
export function nextTick(timing: Timing, now: number, lastTick = now): number {
  if (timing.every !== undefined) {
    return lastTick + timing.every * (Math.floor((now - lastTick) / timing.every) + 1);
  }
  const cron = new Cron(timing.cron, {
    timezone: timing.timezone,
    // `0/15` is read as `0-59/15`, as most other crons do.
    sloppyRanges: true,
    // `30 2,14 * * *` names times of day, which tick once when the clocks repeat them.
    fixedTimeRule: "no-wildcard",
  });
  return cron.nextRun(new Date(now))?.getTime() ?? NEVER;
}
