export interface Dataset {
  readonly db: object;
  /** What the test does between the snapshot and the restore. */
  change(): void;
}

const ROWS = 100_000;

const flatRow = (id: number) => ({
  id,
  name: `user ${id}`,
  email: `user${id}@example.com`,
  active: id % 2 === 0,
  score: id / 7,
});

const rowsOf = <Row>(make: (id: number) => Row): Row[] =>
  Array.from({ length: ROWS }, (_, id) => make(id));

/** Updates one row in every `step`, deletes the last, and inserts two. */
function inArray(users: { id: number }[], step: number): Dataset {
  return {
    db: { users },
    change() {
      for (const user of users) if (user.id % step === 0) user.id--;
      users.pop();
      users.push({ id: -1 }, { id: -2 });
    },
  };
}

export const datasets: Record<string, () => Dataset> = {
  "five fields, in an array": () => inArray(rowsOf(flatRow), 100),
  "the same, every row changed": () => inArray(rowsOf(flatRow), 1),
  "two numbers, in an array": () =>
    inArray(
      rowsOf((id) => ({ id, count: 0 })),
      100,
    ),
  "with a Date, an array and an object each": () =>
    inArray(
      rowsOf((id) => ({ ...flatRow(id), at: new Date(id), tags: ["a", "b"], home: { zip: id } })),
      100,
    ),
  "five fields, in a Map": () => {
    const users = new Map(rowsOf(flatRow).entries());
    return {
      db: { users },
      change() {
        for (let id = 0; id < ROWS; id += 100) users.delete(id);
      },
    };
  },
};
