// Usage: node tests/screenshot.js (FILE WIDTH HEIGHT EXAMPLE)...
// Takes a picture of the page after a click on the example of that name.

import { open, verdictAfter } from "./browser.js";

const { page, address, close } = await open();
await page.goto(address);
for (const words = process.argv.slice(2); words.length > 0; ) {
  const [path, width, height, name] = words.splice(0, 4);
  await page.setViewportSize({ width: Number(width), height: Number(height) });
  await verdictAfter(page, () => page.getByRole("button", { name }).click());
  await page.evaluate(() => scrollTo(0, 0));
  await page.screenshot({ path });
}
await close();
