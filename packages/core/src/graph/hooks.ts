import type { Dependency, Link } from "./node.js";

/** Where streams plug into the graph. Until one is made these are unset, and bundles omit them. */
export const hooks: {
  /** Called before each wave's watchers run. */
  beginWave?: () => void;
  /** Applies the next emission that had to wait. Returns false when there is none. */
  nextWave?: () => boolean;
  /** Set while emissions wait that the running code made itself, and so expects to read. */
  catchUp?: () => void;
  /** Sends END down from an ended node: along `link`, or to all of its subscribers. */
  spreadEnd?: (node: Dependency, link?: Link) => void;
} = {};
