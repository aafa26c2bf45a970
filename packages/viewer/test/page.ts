// What the browser tests share. Importing this file starts Chromium for the test file.
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../../../test/support/chromium.mjs";
import { application } from "./application.ts";

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

export const soon = <T>(value: () => Promise<T>) => expect.poll(value, { timeout: 60_000 });
export const messages = (page: Page) => soon(() => page.locator(".row .message").allTextContents());
export const text = (page: Page, selector: string) => soon(() => page.locator(selector).innerText());
export const selected = (page: Page) => text(page, "[aria-selected=true] .message");

/** Runs the code in a new application, and opens its page. */
export async function open(code: string, ...args: Parameters<typeof application>) {
  const app = await application(...args);
  await app.run(code);
  return { app, page: await visit(app.url) };
}

/** Opens a viewer's page. The test fails if its script throws, or it asks for anything but the viewer's own files. */
export async function visit(url: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1400, height: 700 } });
  page.setDefaultTimeout(60_000);
  const faults: unknown[] = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults, "script errors, and requests for anything but the viewer's own files").toEqual([]);
  });
  await page.goto(url);
  await text(page, "#status").toBe("Live");
  return page;
}

export async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}
