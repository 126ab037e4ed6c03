import type { Store } from "@millrace/core";
import { anArray, check, escapeText, type Rule, show } from "@millrace/internal";
import { checkEach } from "../../shared/rules.js";
import { HttpError } from "../HttpError.js";

interface Watchable {
  readonly key: string;
  watch(onChange: () => void): () => void;
  release?(): void;
}

/** One monitor for each queue, pipeline or workflow, following a list that may be a store. */
export class MonitorList<Source extends { readonly name: string }, Monitor extends Watchable> {
  readonly #noun: string;
  readonly #rule: Rule;
  readonly #list: readonly Source[] | Store<readonly Source[]>;
  readonly #create: (key: string, source: Source) => Monitor;
  readonly #watches = new Map<Monitor, () => void>();
  #monitors = new Map<Source, Monitor>();

  constructor(
    noun: string,
    rule: Rule,
    list: readonly Source[] | Store<readonly Source[]>,
    create: (key: string, source: Source) => Monitor,
  ) {
    this.#noun = noun;
    this.#rule = rule;
    this.#list = list;
    this.#create = create;
  }

  get monitors(): Monitor[] {
    return [...this.#monitors.values()];
  }

  /** Reads the list, and throws if it holds anything that breaks the rule. */
  read(): readonly Source[] {
    const sources = "get" in this.#list ? this.#list.get() : this.#list;
    check("dashboard", `${this.#noun}s`, sources, anArray);
    checkEach("dashboard", `${this.#noun}s`, sources, this.#rule);
    return sources;
  }

  /** Monitors these and no others. They are watched as long as there is an `onChange`. */
  update(sources: readonly Source[], onChange: (() => void) | undefined): void {
    const wanted = new Set(sources);
    const keys = new Set<string>();
    for (const [source, monitor] of this.#monitors) {
      const stays = wanted.has(source);
      if (!stays || !onChange) this.#unwatch(monitor);
      if (stays) keys.add(monitor.key);
      else monitor.release?.();
    }
    const entries = [...wanted].map((source): [Source, Monitor] => {
      const monitor = this.#monitors.get(source) ?? this.#create(newKey(source.name, keys), source);
      if (onChange && !this.#watches.has(monitor))
        this.#watches.set(monitor, monitor.watch(onChange));
      return [source, monitor];
    });
    this.#monitors = new Map(entries);
  }

  unwatch(): void {
    for (const monitor of this.#watches.keys()) this.#unwatch(monitor);
  }

  find(key: string | null): Monitor {
    const found = this.monitors.find((monitor) => monitor.key === key);
    if (!found) throw new HttpError(404, `There is no ${this.#noun} ${show(key)} here`);
    return found;
  }

  #unwatch(monitor: Monitor): void {
    this.#watches.get(monitor)?.();
    this.#watches.delete(monitor);
  }
}

/** Names can repeat: queues on two databases, or pipelines left with the default. */
function newKey(name: string, taken: Set<string>): string {
  let key = escapeText(name);
  for (let copy = 2; taken.has(key); copy++) key = `${escapeText(name)} (${copy})`;
  taken.add(key);
  return key;
}
