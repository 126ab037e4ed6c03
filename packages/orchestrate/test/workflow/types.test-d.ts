import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import { type WorkflowRuns, workflow } from "../../src/workflow/index.js";

const payment = workflow("payment", async (_signal, cents: number) => `paid ${cents}`);

test("inputs, results, messages and outputs are inferred", async () => {
  const expense = workflow(
    "expense",
    async (_signal, claim: { lines: number[] }, run) => {
      const held = await run.step("hold", async () => new Date(), {
        compensate: (_, result) => expectTypeOf(result).toEqualTypeOf<Date>(),
      });
      expectTypeOf(held).toEqualTypeOf<Date>();
      const decision = await run.waitFor("decision", { timeout: 1 });
      expectTypeOf(decision?.value).toEqualTypeOf<{ approved: boolean } | undefined>();
      const either = await run.waitFor(["decision", "count"]);
      if (either.name === "count") expectTypeOf(either.value).toEqualTypeOf<number>();
      // @ts-expect-error: no such message
      await run.waitFor("other");
      // @ts-expect-error: a payment takes a number
      await run.child("one", payment, "text");
      if (claim.lines.length > 100) return run.restart({ lines: [] });
      return run.all("pay", payment, claim.lines);
    },
    {
      messages: {
        decision: z.object({ approved: z.boolean() }),
        count: z.string().transform(Number),
      },
    },
  );
  expectTypeOf(await expense.result("x")).toEqualTypeOf<string[]>();
  expectTypeOf(expense.start).parameter(0).toEqualTypeOf<{ lines: number[] }>();
  expectTypeOf(expense.watch("x").get()?.output).toEqualTypeOf<string[] | undefined>();
  await expense.send("x", "count", "3");
  // @ts-expect-error: the schema takes a string
  await expense.send("x", "count", 3);
  // @ts-expect-error: this message needs a value
  await expense.send("x", "decision");
  expectTypeOf(expense).toExtend<Pick<WorkflowRuns, "getRun" | "listRuns" | "watch" | "cancel">>();
});

test("with a schema, start takes its input and the function gets its output", async () => {
  const parsed = workflow("parsed", (_signal, input) => input, {
    schema: z.string().transform(Number),
  });
  expectTypeOf(parsed.start).parameter(0).toEqualTypeOf<string>();
  expectTypeOf(await parsed.result("x")).toEqualTypeOf<number>();
  const plain = workflow("plain", (_signal, input) => input, { schema: { parse: () => true } });
  expectTypeOf(plain.start).parameter(0).toEqualTypeOf<boolean>();
});

test("without schemas, any message passes, and its value is unknown", async () => {
  const open = workflow("open", async (_signal, _input, run) => (await run.waitFor("any")).value);
  expectTypeOf(await open.result(await open.start())).toBeUnknown();
  await open.send("x", "any");
  await open.send("x", "other", 1, { key: "k" });
});
