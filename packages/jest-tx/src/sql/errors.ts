export function unfinishedTransactionError(): Error {
  return new Error(
    "commit: the code ran BEGIN without a COMMIT or ROLLBACK, so everything was rolled back",
  );
}

export function escapedTransactionError(cause: unknown): Error {
  return new Error(
    "The transaction was ended behind jest-tx's back, so its changes may have been kept. " +
      "Something ran COMMIT or ROLLBACK through a statement or function that it got beforehand",
    { cause },
  );
}
