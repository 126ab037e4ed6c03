// Version 13 needs Node 22 and ships its binaries. Version 12, compiled for Node 24, aborts the
// process when it collects a statement.
const hasVersion13 = Number.parseInt(process.versions.node, 10) >= 22;

module.exports = require(hasVersion13 ? "better-sqlite3-13" : "better-sqlite3");
