// Node 20 changes each new AbortSignal's prototype, after which V8 makes three hidden classes for that
// one object: 5 µs, which is more than the rest of a job in memory. There, the same object is built
// directly. Later versions of Node do so themselves, and Node 20's insides change no more.

type Controller = Pick<AbortController, "signal" | "abort">;
type ControllerClass = new () => Controller;
type Fields = Record<symbol, unknown>;

let chosen: ControllerClass | null | undefined;

/** As `new AbortController()`, for where one is made for each job or step. */
export function newAbortController(): Controller {
  if (chosen === undefined) chosen = forNode20();
  return chosen ? new chosen() : new AbortController();
}

/** Null unless these are Node 20's own classes, which in a test with jsdom, say, they are not. */
function forNode20(): ControllerClass | null {
  const { process } = globalThis as { process?: { versions?: { node?: string } } };
  if (!process?.versions?.node?.startsWith("20.") || !AbortSignal.any) return null;
  const sample = new AbortController().signal;
  AbortSignal.any([sample]);
  const [aborted, reason, composite, dependants] = [
    "kAborted",
    "kReason",
    "kComposite",
    "kDependantSignals",
  ].map((name) => Object.getOwnPropertySymbols(sample).find((key) => key.description === name));
  if (!aborted || !reason || !composite || !dependants) return null;
  const signalClass = AbortSignal;
  const targetClass = Object.getPrototypeOf(signalClass);

  return class {
    readonly signal: AbortSignal;

    constructor() {
      const signal: AbortSignal & Fields = Reflect.construct(targetClass, [], signalClass);
      signal[aborted as symbol] = false;
      signal[reason as symbol] = undefined;
      signal[composite as symbol] = false;
      this.signal = signal;
    }

    /** Node does the aborting, as it does for a signal of `AbortSignal.any`. */
    abort(why?: unknown): void {
      const source = new AbortController();
      Object.assign(source.signal, { [dependants as symbol]: new Set([new WeakRef(this.signal)]) });
      source.abort(why);
    }
  };
}
