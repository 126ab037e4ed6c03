import { expect, onTestFinished, test, vi } from "vitest";
import { wsMessageServer } from "../../../src/bridge/ws/index.js";
import { dashboard, serveDashboard } from "../../../src/operate/dashboard/index.js";

test.each(Object.entries({ dashboard, serveDashboard, wsMessageServer }))(
  "%s warns once of a token that is given as undefined, and of no other",
  async (_name, open) => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    for (const options of [{}, { token: "secret" }]) await (await open(options)).close();
    expect(warn).not.toHaveBeenCalled();

    await (await open({ token: process.env.A_VARIABLE_THAT_IS_UNSET })).close();
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/token is undefined, so ANYONE/), { code: "MILLRACE_TOKEN_UNSET" }],
    ]);
  },
);
