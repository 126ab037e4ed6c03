import { escapeText } from "@millrace/internal";
import {
  type Claim,
  type CountsRow,
  type Cursor,
  type CursorCounts,
  countsOf,
  NO_COUNTS,
  type Position,
} from "../Cursor.js";
import type { Bounds } from "../StoredMessage.js";
import { fromRow, type MessageRow } from "../StoredMessage.js";
import { CallSequencer } from "./CallSequencer.js";
import type { TopicFunctions } from "./TopicFunctions.js";

type CursorRow = CountsRow & Bounds & { readonly id: number };

export class PostgresCursor implements Cursor {
  readonly #functions: TopicFunctions;
  readonly #name: string;
  readonly #sequencer = new CallSequencer();
  #initial: Position = "earliest";
  /** Undefined until it has been opened. Each call tries that again. */
  #id: number | undefined;
  #known = NO_COUNTS;

  constructor(functions: TopicFunctions, name: string) {
    this.#functions = functions;
    this.#name = escapeText(name);
  }

  async open(initial: Position): Promise<void> {
    this.#initial = initial;
    await this.#runAt(initial, () => this.#open());
  }

  async claim(holder: string, limit: number, leaseMs: number): Promise<Claim> {
    type Rows = [number, ...[attempts: number, message: MessageRow][]];
    const [missed, ...rows] = await this.#run<Rows>("claim", holder, limit, leaseMs);
    return {
      missed,
      claimed: rows.map(([attempts, row]) => ({ message: fromRow(row), attempts })),
    };
  }

  ack(seq: number): Promise<boolean> {
    return this.#sequencer.batch("ack", seq, 0, async (seqs) => {
      const settled = new Set((await this.#call<[number[]]>("ack", [seqs]))[0]);
      return seqs.map((each) => settled.delete(each));
    });
  }

  async attemptsOf(holder: string, seq: number): Promise<number> {
    return (await this.#run<number[]>("attempts", holder, seq))[0] ?? 0;
  }

  async postpone(holder: string, seq: number, ms: number): Promise<boolean> {
    return (await this.#run<[boolean]>("give_back", holder, seq, seq, ms))[0];
  }

  async handBack(holder: string, seq?: number): Promise<void> {
    await this.#run("give_back", holder, seq ?? 0, seq ?? Number.MAX_SAFE_INTEGER, null);
  }

  async seek(position: Position): Promise<void> {
    await this.#runAt(position, () => this.#call("seek", [`${position}`]));
  }

  async remove(): Promise<void> {
    await this.#run("remove");
  }

  async refresh(): Promise<CursorCounts> {
    await this.#run("look");
    return this.#known;
  }

  counts(): CursorCounts {
    return this.#known;
  }

  /** "latest" lies between the publishes that were called before and those called after. */
  #runAt(position: Position, work: () => Promise<unknown>): Promise<unknown> {
    if (position !== "latest") return this.#sequencer.run(work);
    const { writes } = this.#functions;
    const earlier = writes.run(async () => {});
    const done = this.#sequencer.run(() => earlier.then(work));
    void writes.run(() => Promise.allSettled([done]));
    return done;
  }

  #run<Rows extends unknown[]>(name: string, ...values: unknown[]): Promise<Rows> {
    return this.#sequencer.run(() => this.#call<Rows>(name, values));
  }

  async #open(): Promise<void> {
    const values = [(await this.#functions.identity()).id, this.#name, `${this.#initial}`];
    this.#learn((await this.#functions.call<[CursorRow]>("cursor_open", values))[0]);
  }

  async #call<Rows extends unknown[]>(name: string, values: unknown[]): Promise<Rows> {
    if (this.#id === undefined) await this.#open();
    const rows = await this.#functions.call<Rows>(`cursor_${name}`, [this.#id, ...values]);
    if (rows.length > 0) this.#learn(rows.pop() as CursorRow);
    return rows;
  }

  #learn(row: CursorRow): void {
    this.#id = row.id;
    this.#known = countsOf(row);
    this.#functions.learn(row);
  }
}
