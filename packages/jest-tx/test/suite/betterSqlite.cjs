// Version 13 needs Node 22 and ships its binaries. Version 12, compiled for Node 24, aborts the
// process when it collects a statement.
const hasVersion13 = Number.parseInt(process.versions.node, 10) >= 22;

const Database = require(hasVersion13 ? "better-sqlite3-13" : "better-sqlite3");

/** Undefined where version 12 could not be compiled, which the set-up has said, and CI does not allow. */
function ifBuilt() {
  try {
    new Database(":memory:").close();
    return Database;
  } catch (error) {
    if (process.env.CI) throw error;
    return undefined;
  }
}

module.exports = ifBuilt();
