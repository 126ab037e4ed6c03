export class ApiError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Relative to the page, so that any mount path and any proxy will do. */
export function urlOf(path: string): string {
  return `${location.origin}${location.pathname.replace(/\/$/, "")}/${path}`;
}

export async function call<Answer>(path: string, init?: RequestInit): Promise<Answer> {
  const response = await fetch(urlOf(path), init);
  if (response.ok) return response.json();
  // A proxy or the application may answer in its own way.
  const isJson = response.headers.get("Content-Type")?.includes("json");
  const said: unknown = isJson ? (await response.json()).error : undefined;
  const message = typeof said === "string" ? said : `The server answered ${response.status}`;
  throw new ApiError(response.status, message);
}

/** Trades the token for a cookie that scripts cannot read. */
export function signIn(token: string): Promise<unknown> {
  const headers = { Authorization: `Bearer ${encodeURIComponent(token)}` };
  return call("session", { method: "POST", headers });
}
