const whole = new Intl.NumberFormat("en");
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumFractionDigits: 1 });

const UNITS = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["min", 60_000],
  ["s", 1000],
] as const;

export function count(n: number): string {
  return whole.format(n);
}

export function shortCount(n: number): string {
  return compact.format(n);
}

export function counted(n: number, noun: string): string {
  return `${count(n)} ${noun}${n === 1 ? "" : "s"}`;
}

export function percent(share: number): string {
  return `${Math.floor(share * 100 + 1e-9)}%`;
}

export function duration(ms: number | undefined, decimals = 1): string {
  if (ms === undefined) return "–";
  // What would round up to "60 s" or "24 h" is said in the next unit.
  const reach = decimals === 0 ? 1.025 * ms : ms;
  const [unit, size] = UNITS.find(([, least]) => reach >= least) ?? ["ms", 1];
  return `${count(Number((ms / size).toFixed(size === 1 ? 0 : decimals)))} ${unit}`;
}

export function fromNow(time: number): string {
  const gap = time - Date.now();
  if (Math.abs(gap) < 1000) return "now";
  return gap > 0 ? `in ${duration(gap, 0)}` : `${duration(-gap, 0)} ago`;
}

const CLOCK = { hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23" } as const;

export function dateAndTime(time: number): string {
  const date = new Date(time);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  return date.toLocaleString(undefined, { year, month: "short", day: "numeric", ...CLOCK });
}

export function timeOfDay(time: number): string {
  return new Date(time).toLocaleTimeString("en", { ...CLOCK, fractionalSecondDigits: 3 });
}

/** How long ago something began. */
export function age(since: number): string {
  return duration(Math.max(Date.now() - since, 1000), 0);
}

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
