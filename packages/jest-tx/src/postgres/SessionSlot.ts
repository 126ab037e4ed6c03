import type { Undo } from "../handles/patch.js";
import type { Level } from "../transaction/Driver.js";
import { type Link, PgSession } from "./PgSession.js";

/** Holds the present session of a client or pool, and starts one when a level needs it. */
export class SessionSlot {
  session: PgSession | undefined;

  /** `connect` is given the session before, if that is still ending. */
  begin(watch: () => Undo, connect: (previous: PgSession | undefined) => Promise<Link>): Level {
    if (this.session && !this.session.isEnding) return this.session.begin();
    const unwatch = watch();
    const session = new PgSession(connect(this.session));
    this.session = session;
    session.closed.then(() => {
      if (this.session === session) this.session = undefined;
      unwatch();
    });
    return session.begin();
  }
}
