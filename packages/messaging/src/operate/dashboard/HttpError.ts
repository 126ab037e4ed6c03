/** A request that is answered with a status of 400 or more, and a message for whoever sent it. */
export class HttpError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}
