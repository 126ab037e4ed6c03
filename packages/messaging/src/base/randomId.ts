/** 96 random bits in hex. `crypto.randomUUID` is missing from pages that are not served securely. */
export function randomId(): string {
  const words = crypto.getRandomValues(new Uint32Array(3));
  return Array.from(words, (word) => word.toString(16).padStart(8, "0")).join("");
}

/** A random whole number of 48 bits, which every database and JSON keep exactly. */
export function randomKey(): number {
  const [high = 0, low = 0] = crypto.getRandomValues(new Uint32Array(2));
  return (high >>> 16) * 2 ** 32 + low + 1;
}
