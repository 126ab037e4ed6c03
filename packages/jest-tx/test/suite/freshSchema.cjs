const { randomUUID } = require("node:crypto");
const pg = require("pg");

/** Gives the present describe a schema of its own, and a way to see what has been committed. */
function freshSchema({ beforeAll }, tables) {
  const schema = `s${randomUUID().replaceAll("-", "")}`;
  const connectionString = process.env.MILLRACE_TEST_POSTGRES;
  if (!connectionString)
    throw new Error("Run these tests with `pnpm test`, which starts PostgreSQL");
  const config = { connectionString, options: `-c search_path=${schema}` };
  const observe = async (sql) => {
    const client = new pg.Client(config);
    await client.connect();
    try {
      return (await client.query(sql)).rows;
    } finally {
      await client.end();
    }
  };
  beforeAll(() => observe(`CREATE SCHEMA ${schema}; ${tables}`));
  return { config, observe };
}

module.exports = { freshSchema };
