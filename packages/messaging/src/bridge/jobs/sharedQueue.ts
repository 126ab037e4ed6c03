import type { QueuePort } from "../../queue/QueuePort.js";
import type { Channel, Line, Offering } from "../Channel.js";
import { ProtocolError } from "../wire/Frame.js";
import { Borrower } from "./Borrower.js";
import { Lender } from "./Lender.js";
import { Reprieves } from "./Reprieves.js";
import { slotsOf } from "./Slots.js";

/**
 * Each side lends the jobs that it owns, and borrows the other's if it has a processor.
 *
 *   owner ◄──slots: send this many more── worker
 *         ──orders: run, abort──►
 *         ◄──reports: progress, outcomes──
 *         ──probe──►  ◄──slots: 0──           while jobs are out, to tell slow from frozen
 */
export function sharedQueue(port: QueuePort): Offering {
  const reprieves = new Reprieves(port.runtime);
  return {
    kind: "queue",
    open: (line) => openChannel(port, line, reprieves),
    end: () => reprieves.pardon(),
  };
}

function openChannel(
  { runtime, runner }: QueuePort,
  line: Line,
  reprieves: Reprieves,
): Channel | undefined {
  reprieves.pardon(line.peer);
  if (runtime.phase !== "open") return undefined;
  const lender = new Lender(runtime, line);
  const borrower = runner && new Borrower(slotsOf(runtime, runner), line);
  return {
    receive(frame) {
      lender.heard();
      if (frame[0] === "slots") lender.grant(frame[2]);
      else if (frame[0] === "reports") lender.take(frame[3], frame[2]);
      else if (frame[0] === "orders" && borrower) borrower.take(frame[2]);
      else if (frame[0] === "probe") line.send(["slots", line.name, 0]);
      else throw new ProtocolError(`unexpected frame: "${frame[0]}"`);
    },
    flush: () => borrower?.reports.flush(),
    end(isOrderly) {
      const out = lender.end();
      if (isOrderly) for (const attempt of out) attempt.handBack();
      else reprieves.dropped(line.peer, out);
      borrower?.end();
    },
  };
}
