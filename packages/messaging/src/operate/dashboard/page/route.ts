// The part of the address after # is the query that the server is asked.

export type Fields = Record<string, string | number | undefined>;

export function route(): URLSearchParams {
  return new URLSearchParams(location.hash.slice(1));
}

export function queryOf(fields: Fields): string {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return `${new URLSearchParams(given.map(([name, value]) => [name, `${value}`]))}`;
}

/** Another view, with the same range for its chart. */
export function linkTo(fields: Fields): string {
  return `#${queryOf({ range: route().get("range") ?? undefined, ...fields })}`;
}

/** The present view with some fields changed. */
export function linkWith(fields: Fields): string {
  return linkTo({ ...Object.fromEntries(route()), ...fields });
}

/** The first page of another list in the present view. */
export function linkToList(fields: Fields): string {
  return linkWith({ after: undefined, before: undefined, ...fields });
}
