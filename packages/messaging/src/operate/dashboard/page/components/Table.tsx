import type { ComponentChildren } from "preact";
import type { Paged } from "../../PageData.js";
import { linkToList, route } from "../route.js";

/** Its cells share its classes. */
export type Column<Row> = readonly [
  title: string,
  classes: string,
  cell: (row: Row) => ComponentChildren,
];

interface TableProps<Row> {
  rows: readonly Row[];
  keyOf(row: Row): string | number;
  columns: readonly (Column<Row> | false)[];
}

export function Table<Row>({ rows, keyOf, columns }: TableProps<Row>) {
  const shown = columns.filter((column) => column !== false);
  return (
    <table>
      <thead>
        <tr>
          {shown.map(([title, classes]) => (
            <th key={title} class={classes} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {shown.map(([title, classes, cell]) => (
              <td key={title} class={classes}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Pager({ page: { before, after } }: { page: Paged<unknown> }) {
  const isFirst = before === undefined && !route().has("after");
  const links = Object.entries({
    First: !isFirst && linkToList({}),
    Previous: before !== undefined && linkToList({ before }),
    Next: after !== undefined && linkToList({ after }),
  }).flatMap(([text, href]) =>
    href ? (
      <a key={text} class="button" href={href}>
        {text}
      </a>
    ) : (
      []
    ),
  );
  return links.length === 0 ? null : (
    <nav class="footer" aria-label="Pages">
      {links}
    </nav>
  );
}
