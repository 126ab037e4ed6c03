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
 *         ◄──reports: progress, logs, outcomes──
 *         ──probe──►  ◄──slots: 0──           while jobs are out, to tell slow from frozen
 */
export function sharedQueue(port: QueuePort): ChannelFactory {
  const owner = { linkLoss: new LinkLossPolicy(port.runtime), senders: new Map() };
  return {
    kind: "queue",
    open: (context) => openChannel(port, context, owner),
    end: () => owner.linkLoss.end(),
  };
}

/** What outlasts the sessions. */
interface OwnerState {
  readonly linkLoss: LinkLossPolicy;
  /** That of each peer's newest session. */
  readonly senders: Map<string, JobSender>;
}

function openChannel(
  { runtime, runner }: QueuePort,
  context: ChannelContext,
  { linkLoss, senders }: OwnerState,
): Channel | undefined {
  const { peer } = context;
  linkLoss.cameBack(peer);
  // A peer may give up on a silent connection, and be back, before this side has noticed.
  for (const attempt of senders.get(peer)?.end() ?? []) attempt.stall(false);
  if (runtime.phase !== "open") return undefined;
  const sender = new JobSender(runtime, context, linkLoss);
  senders.set(peer, sender);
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
      if (senders.get(peer) === sender) senders.delete(peer);
      const out = sender.end();
      if (isOrderly) for (const attempt of out) attempt.handBack();
      else linkLoss.lost(peer, out);
      receiver?.end();
    },
  };
}
