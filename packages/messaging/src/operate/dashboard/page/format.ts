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
  const [unit, size] = UNITS.find(([, least]) => ms >= least) ?? ["ms", 1];
  return `${count(Number((ms / size).toFixed(size === 1 ? 0 : decimals)))} ${unit}`;
}

export function fromNow(time: number): string {
  const gap = time - Date.now();
  if (Math.abs(gap) < 1000) return "now";
  return gap > 0 ? `in ${duration(gap, 0)}` : `${duration(-gap, 0)} ago`;
}

export function dateAndTime(time: number): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
}

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
