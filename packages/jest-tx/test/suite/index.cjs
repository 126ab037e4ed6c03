const PARTS = {
  restoring: "restore",
  "Millrace stores": "stores",
  "nesting and turns": "nesting",
  "changes()": "changes",
  properties: "property",
  rollbackEach: "rollbackEach",
  handles: "handles",
  matchers: "matchers",
  SQLite: "sqlite",
  PostgreSQL: "postgres",
  "a shared pool": "pool",
};

/** The one suite of every runner. `env` has the runner's API, its `timers`, `tx` and `core`. */
module.exports = (env) => {
  for (const [title, file] of Object.entries(PARTS)) {
    env.describe(title, () => require(`./${file}.cjs`)(env));
  }
};
