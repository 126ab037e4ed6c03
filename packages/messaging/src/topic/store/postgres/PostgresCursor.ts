import { escapeText } from "@millrace/internal";
import {
  type Claim,
  type ClaimRequest,
  type CountsRow,
  type Cursor,
  type CursorCounts,
  countsOf,
  type MessageLease,
  NO_COUNTS,
  type Position,
  type Renewal,
  type RenewalSettings,
} from "../Cursor.js";
import type { Bounds } from "../StoredMessage.js";
import { fromRow, type MessageRow } from "../StoredMessage.js";
import { CallSequencer } from "./CallSequencer.js";
import { callFunction, callSql, type TopicFunctions } from "./TopicFunctions.js";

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

  async claim({ holder, limit, leaseMs, minAttempts }: ClaimRequest): Promise<Claim> {
    type Rows = [number, ...[attempts: number, message: MessageRow][]];
    const [missed, ...rows] = await this.#run<Rows>("claim", holder, limit, leaseMs, minAttempts);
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

  async extend(holder: string, seq: number, ms: number): Promise<boolean> {
    return (await this.#run<[boolean]>("extend", holder, seq, ms))[0];
  }

  async expire(leases: readonly MessageLease[]): Promise<void> {
    await this.#run("expire", JSON.stringify(leases, ["seq", "holder", "attempts"]));
  }

  async renew(holders: readonly string[], ms: number): Promise<void> {
    await this.#run("renew", holders, ms);
  }

  startRenewal({ leaseMs, ...settings }: RenewalSettings): Renewal | undefined {
    const { db } = this.#functions;
    const valuesFor = (holders: readonly string[]): unknown[] => [this.#id, holders, leaseMs];
    const repetition = db.repeat?.({
      ...settings,
      sql: callSql(db, "cursor_renew", valuesFor([])),
    });
    return (
      repetition && {
        update: (holders) => repetition.update(holders && [db.schema, ...valuesFor(holders)]),
        isWorking: () => repetition.isWorking,
        stop: () => repetition.stop(),
      }
    );
  }

  async seek(position: Position): Promise<void> {
    await this.#runAt(position, () => this.#call("seek", [`${position}`]));
  }

  async remove(): Promise<void> {
    await this.#run("remove");
  }

  async refresh(): Promise<CursorCounts> {
    await this.#run("counts");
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
    const functions = this.#functions;
    const values = [this.#name, `${this.#initial}`];
    this.#learn((await functions.call<[CursorRow]>("cursor_open", values, functions.setup))[0]);
  }

  async #call<Rows extends unknown[]>(name: string, values: unknown[]): Promise<Rows> {
    if (this.#id === undefined) await this.#open();
    const { known } = this.#functions;
    const rows = await callFunction<Rows>(this.#functions.db, `cursor_${name}`, [
      this.#id,
      ...values,
    ]);
    if (rows.length > 0) this.#learn(rows.pop() as CursorRow, known);
    return rows;
  }

  #learn(row: CursorRow, knownWhenAsked?: Bounds): void {
    this.#id = row.id;
    this.#known = countsOf(row);
    this.#functions.learn(row, knownWhenAsked);
  }
}
