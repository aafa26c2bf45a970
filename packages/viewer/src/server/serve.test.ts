import { expect, it } from "vitest";
import { application } from "../../test/application.ts";

// A browser discards the unread part of a body that ends in an error.
it("the feed ends without an error when the process exits", async () => {
  const app = await application();
  const response = await fetch(`${app.url}feed`);
  await app.end('log.info("last"); process.exit(3)');
  expect(await response.text()).toMatch(/"last".*\n(?:.*\n)?\{"type":"end","code":3\}\n$/);
});
