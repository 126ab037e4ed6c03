import { workflow } from "@millrace/orchestrate/workflow";
import type { CheckpointAdapter } from "@millrace/utils";

export const DAY = 86_400_000;

export interface Line {
  readonly payee: string;
  readonly cents: number;
}

export interface Claim {
  readonly lines: readonly Line[];
}

/** Each call takes a key, by which the service ignores a call that is repeated after a crash. */
export interface Accounts {
  hold(key: string, cents: number): Promise<void>;
  release(key: string): Promise<void>;
  remind(key: string): Promise<void>;
  pay(key: string, line: Line): Promise<string>;
}

/** Any Standard Schema would do as well. */
const decision = {
  parse(value: unknown): { approved: boolean } {
    const approved = (value as { approved?: unknown } | null)?.approved;
    if (typeof approved !== "boolean") throw new TypeError("A decision is { approved: boolean }");
    return { approved };
  },
};

export function expenseWorkflows(accounts: Accounts, persistence?: CheckpointAdapter) {
  const payment = workflow(
    "payment",
    (_signal, line: Line, run) => run.step("pay", () => accounts.pay(run.id, line), { retry: 5 }),
    { persistence },
  );

  const expense = workflow(
    "expense",
    async (_signal, claim: Claim, run) => {
      const total = claim.lines.reduce((sum, { cents }) => sum + cents, 0);
      await run.step("hold", () => accounts.hold(run.id, total), {
        retry: 3,
        compensate: () => accounts.release(run.id),
      });

      let answer = await run.waitFor("decision", { timeout: 2 * DAY });
      if (!answer) {
        await run.step("remind", () => accounts.remind(run.id));
        answer = await run.waitFor("decision", { timeout: 5 * DAY });
      }
      if (!answer?.value.approved)
        throw new Error(answer ? "Declined" : "Nobody decided in a week");

      await run.sleep("cooling off", 3 * DAY);
      return run.all("pay", payment, claim.lines);
    },
    { persistence, messages: { decision } },
  );

  return { expense, payment };
}
