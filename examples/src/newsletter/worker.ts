// The worker process: sends newsletters until it is told to stop. Start as many as you like.
import { setTimeout as sleep } from "node:timers/promises";
import { jobQueue, UnrecoverableError } from "@millrace/messaging";
import { shutdown } from "@millrace/utils";
import { openDatabase, QUEUE } from "./database.js";

const database = await openDatabase();

/** Stands for your mail service. It only takes time, and sends nothing. */
async function sendMail(to: string, subject: string, signal: AbortSignal): Promise<void> {
  await sleep(100, undefined, { signal });
  console.log(`Sent ${JSON.stringify(subject)} to ${JSON.stringify(to)}`);
}

async function sendNewsletter(
  signal: AbortSignal,
  id: string,
  progress: (share: number) => void,
): Promise<number> {
  const newsletter = await database.find(id);
  if (!newsletter) throw new UnrecoverableError("The newsletter was deleted");
  const recipients = newsletter.recipients.split("\n");

  // A job that is cut short runs again, so it records how far it got, and goes on from there.
  let { sent } = newsletter;
  for (const to of recipients.slice(sent)) {
    await sendMail(to, newsletter.subject, signal);
    await database.recordSent(id, ++sent);
    progress(sent / recipients.length);
  }
  return sent;
}

const { persistence } = database;
jobQueue(QUEUE, sendNewsletter, { persistence, concurrency: 4 });

// The timeout is short because a job that is handed back loses little.
for (const signal of ["SIGTERM", "SIGINT"]) {
  process.on(signal, () => shutdown(persistence, { timeout: 4000 }));
}
