// Kill it at any point, and start it again with the same arguments: main.js FILE [NUMBER]
import { setTimeout as sleep } from "node:timers/promises";
import { shutdown } from "@millrace/utils";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { agentWorkflow, type Model } from "./agent.js";

const [file, number = "6"] = process.argv.slice(2);
if (!file || !/^[1-9]\d{0,8}$/.test(number)) {
  console.error("Usage: main.js FILE [NUMBER]");
  process.exit(2);
}

/** Stands in for a language model. It follows the Collatz sequence, and uses tools for the sums. */
const model: Model = async (transcript, signal) => {
  const turn = (transcript.length - 1) / 2;
  console.log(`model call ${turn}`);
  await sleep(200, undefined, { signal });
  const argument = transcript.at(-1)?.text ?? "";
  if (argument === "1") return { answer: `It reaches 1 in ${turn} steps` };
  return { tool: BigInt(argument) % 2n === 0n ? "halve" : "triple and add one", argument };
};

const tools = new Map([
  ["halve", async (n: string) => `${BigInt(n) / 2n}`],
  ["triple and add one", async (n: string) => `${BigInt(n) * 3n + 1n}`],
]);

const persistence = sqliteAdapter(file);
const agent = agentWorkflow(model, tools, persistence);
// A short lease, so that a new process soon takes the run over from one that was killed.
agent.work({ leaseMs: 2000 });
console.log(await agent.result(await agent.start(number, { id: `collatz ${number}` })));
await shutdown(persistence);
