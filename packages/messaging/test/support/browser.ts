import { launchChromium } from "@millrace/testing";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

let browser;

export function useChromium() {
  beforeAll(async () => {
    browser = await launchChromium();
    return () => browser.close();
  });
  afterAll(() => expect(browser.contexts()).toEqual([]));
}

/** Fails the test on any error in the page, or anything that its security policy blocks. */
export async function visit(url, options = {}) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on(
    "console",
    (line) => /Content Security|Trusted/.test(line.text()) && faults.push(line.text()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

export const texts = (page, selector) =>
  expect.poll(() => page.locator(selector).allTextContents());
export const button = (page, name) => page.getByRole("button", { name, exact: true });
