// Each command is a process of its own, as a web server's request and a worker would be.
import { shutdown } from "@millrace/utils";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { type Accounts, expenseWorkflows } from "./expense.js";

const [file, command = "", id = "", cents] = process.argv.slice(2);
if (!file || !["work", "claim", "approve", "decline", "cancel", "show"].includes(command)) {
  console.error("Usage: main.js FILE work | claim ID CENTS | approve|decline|cancel|show ID");
  process.exit(2);
}

const accounts: Accounts = {
  hold: async (key, total) => console.log(`${key}: held ${total}`),
  release: async (key) => console.log(`${key}: released`),
  remind: async (key) => console.log(`${key}: reminded the manager`),
  pay: async (key, { payee }) => `transfer ${key} to ${payee}`,
};

const persistence = sqliteAdapter(file);
const { expense, payment } = expenseWorkflows(accounts, persistence);

async function show(): Promise<void> {
  const report = await expense.getRun(id);
  console.log(report ? `${id}: ${report.status}` : `There is no claim ${id}`);
  for (const { name, status } of report?.steps ?? []) console.log(`  ${name}: ${status}`);
}

if (command === "work") {
  expense.work();
  payment.work();
  process.once("SIGINT", () => shutdown(persistence));
} else {
  try {
    if (command === "claim") {
      if (!(Number(cents) > 0)) throw new Error("CENTS must be a number above 0");
      await expense.start({ lines: [{ payee: "the claimant", cents: Number(cents) }] }, { id });
    } else if (command === "cancel") {
      await expense.cancel(id, "withdrawn");
    } else if (command !== "show") {
      await expense.send(id, "decision", { approved: command === "approve" });
    }
    await show();
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  }
  await shutdown(persistence);
}
