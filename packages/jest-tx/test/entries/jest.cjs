const { jest: timers, ...runner } = require("@jest/globals");
require("@millrace/jest-tx/matchers");

const tx = require("@millrace/jest-tx");
const core = require("@millrace/core");

require("../suite/index.cjs")({ ...runner, timers, tx, core });
