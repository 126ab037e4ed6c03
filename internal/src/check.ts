import { show } from "./errors.js";

/** What an argument or option may be. `allowed` completes the sentence "x must be …". */
export interface Rule {
  readonly allowed: string;
  test(value: unknown): boolean;
}

/** A rule for every option, so that a new option cannot go unchecked. */
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

/** The error for a bad argument: `jobQueue: concurrency must be a whole number of 1 or more; got 0`. */
export function invalid(caller: string, name: string, value: unknown, allowed: string): TypeError {
  return new TypeError(`${caller}: ${name} must be ${allowed}; got ${show(value)}`);
}

/** Checks a required argument. */
export function check(caller: string, name: string, value: unknown, rule: Rule): void {
  if (!rule.test(value)) throw invalid(caller, name, value, rule.allowed);
}

/**
 * Checks an options object. It and any of its options may be undefined; a misspelt option is refused.
 * `prefix` names a nested object, as in "retry.".
 */
export function checkOptions<Options extends object>(
  caller: string,
  options: Options | undefined,
  rules: Rules<NoInfer<Options>>,
  prefix = "",
): void {
  if (options === undefined) return;
  if (!options || typeof options !== "object" || Array.isArray(options)) {
    throw invalid(caller, prefix.slice(0, -1) || "options", options, "an object");
  }
  for (const name in options) {
    const value = options[name];
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules).join(", ");
      throw new TypeError(
        `${caller}: unknown option ${prefix}${name} (${show(value)}); use ${known}`,
      );
    }
    check(caller, prefix + name, value, rules[name]);
  }
}
