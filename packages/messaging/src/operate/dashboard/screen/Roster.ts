import type { Store } from "@millrace/core";
import { anArray, check, escapeText, type Rule, show } from "@millrace/internal";
import { checkEach } from "../../observe/subjects.js";
import { Refusal } from "../http/Refusal.js";

interface Shown {
  readonly key: string;
  watch(onChange: () => void): () => void;
  release(): void;
}

/** The queues or the pipelines on a dashboard, following a list that may be a store. */
export class Roster<Subject extends { readonly name: string }, Member extends Shown> {
  readonly #noun: string;
  readonly #rule: Rule;
  readonly #list: readonly Subject[] | Store<readonly Subject[]>;
  readonly #enrol: (key: string, subject: Subject) => Member;
  readonly #watches = new Map<Member, () => void>();
  #members = new Map<Subject, Member>();

  constructor(
    noun: string,
    rule: Rule,
    list: readonly Subject[] | Store<readonly Subject[]>,
    enrol: (key: string, subject: Subject) => Member,
  ) {
    this.#noun = noun;
    this.#rule = rule;
    this.#list = list;
    this.#enrol = enrol;
  }

  get members(): Member[] {
    return [...this.#members.values()];
  }

  /** Reads the list, and throws if it is not one of subjects. */
  read(): readonly Subject[] {
    const subjects = "get" in this.#list ? this.#list.get() : this.#list;
    check("dashboard", `${this.#noun}s`, subjects, anArray);
    checkEach("dashboard", `${this.#noun}s`, subjects, this.#rule);
    return subjects;
  }

  /** Makes these the members. They are watched as long as there is an `onChange`. */
  update(subjects: readonly Subject[], onChange: (() => void) | undefined): void {
    const wanted = new Set(subjects);
    const keys = new Set<string>();
    for (const [subject, member] of this.#members) {
      const stays = wanted.has(subject);
      if (!stays || !onChange) this.#unwatch(member);
      if (stays) keys.add(member.key);
      else member.release();
    }
    const entries = [...wanted].map((subject): [Subject, Member] => {
      const member = this.#members.get(subject) ?? this.#enrol(newKey(subject.name, keys), subject);
      if (onChange && !this.#watches.has(member)) this.#watches.set(member, member.watch(onChange));
      return [subject, member];
    });
    this.#members = new Map(entries);
  }

  unwatch(): void {
    for (const member of this.#watches.keys()) this.#unwatch(member);
  }

  find(key: string | null): Member {
    const found = this.members.find((member) => member.key === key);
    if (!found) throw new Refusal(404, `There is no ${this.#noun} ${show(key)} here`);
    return found;
  }

  #unwatch(member: Member): void {
    this.#watches.get(member)?.();
    this.#watches.delete(member);
  }
}

/** Names can repeat: queues on two databases, or pipelines left with the default. */
function newKey(name: string, taken: Set<string>): string {
  let key = escapeText(name);
  for (let copy = 2; taken.has(key); copy++) key = `${escapeText(name)} (${copy})`;
  taken.add(key);
  return key;
}
