// The part of the address after # is the query that the server is asked.

type Fields = Record<string, string | number | undefined>;

export function route(): URLSearchParams {
  return new URLSearchParams(location.hash.slice(1));
}

export function queryOf(fields: Fields): string {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return `${new URLSearchParams(given.map(([name, value]) => [name, `${value}`]))}`;
}

export function linkTo(fields: Fields): string {
  return `#${queryOf(fields)}`;
}

/** The present view with some fields changed. */
export function linkWith(fields: Fields): string {
  return linkTo({ ...Object.fromEntries(route()), ...fields });
}
