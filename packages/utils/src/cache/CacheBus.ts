export interface BusListener {
  onMessage(message: string): void;
  /** Call when messages begin to arrive, and again after any gap in which one may have been lost. */
  onListening(): void;
  onError(error: Error): void;
}

/** Carries short texts to every subscriber, in every process. A text has at most 7,000 bytes. */
export interface CacheBus {
  /** May return a promise. If it fails, the cache tries again later. */
  publish(message: string): unknown;
  /** Returns a function that ends the subscription. */
  subscribe(listener: BusListener): () => void;
}
