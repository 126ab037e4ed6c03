import type { StoredStep } from "../store/Journal.js";

type Callback = ((value: never) => unknown) | null | undefined;

/** The steps whose promises were given one and the same `resolve`, or `reject`. */
const rivals = /* @__PURE__ */ new WeakMap<object, StoredStep[]>();

/** Whether it is the `resolve` or the `reject` of a promise, which does nothing once that has settled. */
function isResolver(callback: Callback): callback is NonNullable<Callback> {
  return typeof callback === "function" && !callback.name && /\[native code]/.test(`${callback}`);
}

function join(resolver: object, step: StoredStep): StoredStep[] {
  const steps = rivals.get(resolver) ?? [];
  rivals.set(resolver, steps);
  steps.push(step);
  return steps;
}

/**
 * The promise of a call on `run`. It knows when all that wanted it were races that are over, so that
 * a `waitFor` which has lost takes no message.
 *
 * The language fixes what it sees. `await` reads its `constructor`, and so does `then`. `Promise.race`
 * reads that too, and then gives the `then` of each member the same `resolve` and `reject`.
 */
export class RunPromise extends Promise<unknown> {
  step!: StoredStep;
  /** Hears that something new wants it. */
  onUse: (() => void) | undefined;
  /** Other than by races. */
  #uses = 0;
  #races: { readonly byValue: StoredStep[]; readonly byError: StoredStep[] }[] = [];
  #hasRaced = false;

  get hasLost(): boolean {
    this.#forgetEndedRaces();
    return this.#hasRaced && this.#races.length === 0 && this.#uses === 0;
  }

  // Passing for a plain promise keeps `Promise.race` from wrapping it in one.
  // biome-ignore lint/complexity/useLiteralKeys: an accessor cannot be named constructor otherwise
  override get ["constructor"](): PromiseConstructor {
    if (#uses in this) this.#uses++;
    this.onUse?.();
    return Promise;
  }

  // biome-ignore lint/suspicious/noThenProperty: it is a promise
  override then<Value = unknown, Caught = never>(
    onValue?: ((value: unknown) => Value | PromiseLike<Value>) | null,
    onError?: ((error: unknown) => Caught | PromiseLike<Caught>) | null,
  ): Promise<Value | Caught> {
    const uses = this.#uses;
    const derived = super.then(onValue, onError);
    if (isResolver(onValue) && isResolver(onError)) {
      this.#uses = Math.max(uses - 1, 0);
      this.#hasRaced = true;
      this.#forgetEndedRaces();
      this.#races.push({ byValue: join(onValue, this.step), byError: join(onError, this.step) });
    }
    return derived;
  }

  #forgetEndedRaces(): void {
    if (this.#races.length === 0) return;
    this.#races = this.#races.filter(
      ({ byValue, byError }) =>
        !byValue.some(({ endedAt, error }) => endedAt !== undefined && !error) &&
        !byError.some(({ endedAt, error }) => endedAt !== undefined && error),
    );
  }
}
