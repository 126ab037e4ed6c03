import * as core from "@millrace/core";
import * as tx from "@millrace/jest-tx";
import "@millrace/jest-tx/matchers";
import * as runner from "vitest";
import suite from "../suite/index.cjs";

suite({ ...runner, timers: runner.vi, tx, core });
