import type { QueuePort } from "../../queue/QueuePort.js";
import type { Channel, ChannelContext, ChannelFactory } from "../Channel.js";
import { ProtocolError } from "../wire/Frame.js";
import { JobReceiver } from "./JobReceiver.js";
import { JobSender } from "./JobSender.js";
import { LinkLossPolicy } from "./LinkLossPolicy.js";
import { allocatorOf } from "./SlotAllocator.js";

/**
 * Each side sends the jobs that it owns, and runs the other's if it has a processor.
 *
 *   owner ◄──slots: send this many more── worker
 *         ──orders: run, abort──►
 *         ◄──reports: progress, outcomes──
 *         ──probe──►  ◄──slots: 0──           while jobs are out, to tell slow from frozen
 */
export function sharedQueue(port: QueuePort): ChannelFactory {
  const linkLoss = new LinkLossPolicy(port.runtime);
  return {
    kind: "queue",
    open: (context) => openChannel(port, context, linkLoss),
    end: () => linkLoss.handBack(),
  };
}

function openChannel(
  { runtime, runner }: QueuePort,
  context: ChannelContext,
  linkLoss: LinkLossPolicy,
): Channel | undefined {
  linkLoss.handBack(context.peer);
  if (runtime.phase !== "open") return undefined;
  const sender = new JobSender(runtime, context);
  const receiver = runner && new JobReceiver(allocatorOf(runtime, runner), context);
  return {
    receive(frame) {
      sender.heard();
      if (frame[0] === "slots") sender.grant(frame[2]);
      else if (frame[0] === "reports") sender.take(frame[3], frame[2]);
      else if (frame[0] === "orders" && receiver) receiver.take(frame[2]);
      else if (frame[0] === "probe") context.send(["slots", context.name, 0]);
      else throw new ProtocolError(`unexpected frame: "${frame[0]}"`);
    },
    flush: () => receiver?.reports.flush(),
    end(isOrderly) {
      const out = sender.end();
      if (isOrderly) for (const attempt of out) attempt.handBack();
      else linkLoss.dropped(context.peer, out);
      receiver?.end();
    },
  };
}
