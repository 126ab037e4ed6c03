// The web process: adds jobs and shows their progress, and runs none.
import { randomUUID } from "node:crypto";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { effect } from "@millrace/core";
import type { Job } from "@millrace/messaging";
import { dashboard } from "@millrace/messaging/dashboard";
import { shutdown } from "@millrace/utils";
import { DuplicateSubject, type Newsletter, openDatabase } from "./database.js";
import { formPage, problemPage, progressPage } from "./pages.js";

const MAX_FORM_BYTES = 1_000_000;

const database = await openDatabase();
const { queue, persistence } = database;

// With no token given, a random one keeps the dashboard closed to all who cannot read the log.
const token = process.env.DASHBOARD_TOKEN || randomUUID();
const board = dashboard({ queues: [queue], basePath: "/admin/jobs", token });

async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const [path = ""] = (request.url ?? "").split("?");
  if (path === "/") return send(response, 200, formPage);
  if (path === "/newsletters" && request.method === "POST") return create(request, response);

  const [, id, events] = /^\/newsletters\/([\w-]+)(\/events)?$/.exec(path) ?? [];
  const newsletter = id && (await database.find(id));
  if (!newsletter) return send(response, 404, problemPage("There is no such page"));
  if (events) return streamProgress(newsletter, response);
  send(response, 200, progressPage(newsletter));
}

async function create(request: IncomingMessage, response: ServerResponse): Promise<void> {
  // Your own sign-in belongs here. This only keeps other sites' pages from posting the form.
  if (request.headers["sec-fetch-site"]?.endsWith("-site")) {
    return send(response, 403, problemPage("The form came from another site"));
  }
  const form = await readForm(request);
  if (!form) return send(response, 413, problemPage("The form is over 1 MB"));
  const subject = form.get("subject")?.trim() ?? "";
  const recipients = form
    .get("recipients")
    ?.match(/[^\s,]+/g)
    ?.join("\n");
  if (!/^\P{Cc}{1,200}$/u.test(subject) || !recipients || recipients.includes("\0")) {
    return send(response, 400, problemPage("Give a subject of one line, and some recipients"));
  }

  // The id is random, so only those who are given the address can follow the job.
  const id = randomUUID();
  try {
    await database.create({ id, subject, recipients });
    response.writeHead(303, { Location: `/newsletters/${id}` }).end();
  } catch (error) {
    if (!(error instanceof DuplicateSubject)) throw error;
    send(response, 409, problemPage("A newsletter already has that subject"));
  }
}

/** Sends the job's state as server-sent events, now and at each change, whichever process runs it. */
async function streamProgress({ job: seq }: Newsletter, response: ServerResponse): Promise<void> {
  let first = await queue.getJob(seq);
  if (response.destroyed) return;
  response.writeHead(200, { "Content-Type": "text/event-stream", "Cache-Control": "no-store" });
  const stop = effect([queue.watch(seq)], (job) => {
    // On PostgreSQL the store is empty until its first read.
    response.write(`data: ${JSON.stringify(describe(job ?? first))}\n\n`);
    first = undefined;
  });
  response.on("close", stop);
}

function describe(job: Job<string, number> | undefined) {
  switch (job?.status) {
    case undefined:
      return { text: "Its job was removed", progress: 0, isFinal: true };
    case "completed":
      return { text: `Sent to all ${job.result}`, progress: 1, isFinal: true };
    case "failed":
      return { text: "It could not be sent", progress: job.progress };
    case "active":
      return { text: `Sending: ${Math.floor(job.progress * 100)}%`, progress: job.progress };
    default:
      return { text: "Waiting for a worker", progress: job?.progress };
  }
}

/** Gives nothing if the form is too large. */
async function readForm(request: IncomingMessage): Promise<URLSearchParams | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_FORM_BYTES) chunks.push(chunk);
  }
  return size > MAX_FORM_BYTES ? undefined : new URLSearchParams(`${Buffer.concat(chunks)}`);
}

function send(response: ServerResponse, status: number, html: string): void {
  response.writeHead(status, { "Content-Type": "text/html; charset=utf-8" }).end(html);
}

const server = createServer((request, response) =>
  board(request, response, () =>
    route(request, response).catch((error) => {
      console.error(error);
      if (response.headersSent) response.destroy();
      else send(response, 500, problemPage("Something went wrong"));
    }),
  ),
);

server.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", () => {
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  console.log(`Application: ${origin}/`);
  console.log(
    `Dashboard: ${origin}/admin/jobs${process.env.DASHBOARD_TOKEN ? "" : `?token=${token}`}`,
  );
});

// Requests end before the storage that they use. Streams of progress never end, so they are cut.
for (const signal of ["SIGTERM", "SIGINT"]) {
  process.on(signal, () => {
    board.close();
    server.close(() => shutdown(persistence));
    setTimeout(() => server.closeAllConnections(), 1000).unref();
  });
}
