import { expect, test } from "vitest";
import { apiReport } from "../../src/apiReport.js";
import { publishedPackages } from "../../src/workspace.js";

test.each(publishedPackages())(
  "$shortName has the API that `pnpm api` last wrote",
  async (each) => {
    await expect(apiReport(each)).toMatchFileSnapshot(`../../api/${each.shortName}.md`);
  },
);
