/** 96 random bits in hex. `crypto.randomUUID` is missing from pages that are not served securely. */
export function randomId(): string {
  const words = crypto.getRandomValues(new Uint32Array(3));
  return Array.from(words, (word) => word.toString(16).padStart(8, "0")).join("");
}
