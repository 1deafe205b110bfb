// Serves dist/web on the loopback address, and opens it in headless Chromium.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** @type {Record<string, string>} It has no .wasm, as a plain web space may not. */
const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

export async function open() {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "", "http://127.0.0.1").pathname.replace(/^\/some\/folder/, "");
    const body = await readFile(join(root, "dist/web", path)).catch(() => undefined);
    response.writeHead(body ? 200 : 404, { "content-type": types[extname(path)] ?? "application/octet-stream" }).end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(undefined)));
  const folder = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/some/folder/`;
  const onPath = (process.env.PATH ?? "").split(delimiter).map((bin) => join(bin, "chromium"));
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync), args: ["--disable-gpu", "--disable-quic"], timeout: 0 });
  const page = await browser.newPage();
  page.setDefaultTimeout(300_000);
  /** @type {string[]} errors of the page, and requests outside its folder */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(folder) || faults.push(request.url()));
  const close = async () => {
    await browser.close();
    server.close();
  };
  return { page, address: `${folder}index.html`, faults, close };
}

/**
 * Does something to the page, and returns the text of the verdict that follows.
 * @param {import("playwright-core").Page} page
 * @param {() => Promise<unknown>} act
 * @returns {Promise<string>}
 */
export async function verdictAfter(page, act) {
  await page.evaluate(() => document.getElementById("verdict")?.replaceChildren());
  await act();
  await page.waitForSelector("#verdict .banner");
  return (await page.textContent("#verdict")) ?? "";
}
