/** A topic, or anything else that takes values with headers. */
export interface DeadLetterTopic<T> {
  publish(value: T, options: { headers: Record<string, string> }): unknown;
}
