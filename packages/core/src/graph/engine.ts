import type { Computed, Dependency, Dependent, Link } from "./node.js";

interface Engine {
  /** Goes up at every write. An unwatched node that was checked in this epoch is fresh. */
  epoch: number;
  /** Goes up each time a change has reached all its watchers. */
  wave: number;
  /** Watchers wait while this is above 0: in a batch, a read, an effect, or the flush itself. */
  holds: number;
  /** How many calls of `batch` are open. What is computed inside one may yet be taken back. */
  batches: number;
  /** How many watchers are in the queue. */
  queued: number;
  /** The flush has more to do than run watchers: messages, later waves, the undo log or errors. */
  extras: boolean;
  /** How many pulls are on the call stack. */
  nesting: number;
  /** The pull in progress read something that can change unannounced, so the next must look again. */
  polled: boolean;
  /**
   * Set while a stack of pulls that grew too deep unwinds. What the interrupted functions return is
   * ignored; the outermost pull computes this node, then runs them again.
   */
  postponed: Computed | undefined;
  /** The tracked node that is running, and the last link that its run has used. */
  reader: Dependent | undefined;
  lastRead: Link | undefined;
  /** The number of that run, and how many there have been. */
  run: number;
  runs: number;
}

/**
 * Where the change in progress stands. These are fields rather than variables because V8 learns a
 * field's type, and then reads it without checks.
 */
export const engine: Engine = {
  epoch: 0,
  wave: 0,
  holds: 0,
  batches: 0,
  queued: 0,
  extras: false,
  nesting: 0,
  polled: false,
  postponed: undefined,
  reader: undefined,
  lastRead: undefined,
  run: 0,
  runs: 0,
};

/** Where streams plug into the graph. Until one is made these are unset, and bundles omit them. */
export const hooks: {
  /** Called before each round of watchers: those that the round before, or the writer, has queued. */
  nextRound?: () => void;
  /** Takes the place of `pull` for a node that a sink is about to connect. */
  prepare?: (node: Dependency) => void;
  /** Applies the next emission that had to wait. Returns false when there is none. */
  nextWave?: () => boolean;
  /** Set while emissions wait that the running code made itself, and so expects to read. */
  catchUp?: () => void;
  /** Sends END down from an ended node: along `link`, or to all of its subscribers. */
  sendEnd?: (node: Dependency, link?: Link) => void;
} = {};
