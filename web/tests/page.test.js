import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { open, root, verdictAfter } from "./browser.js";

const testdata = join(root, "verifier/testdata");
const sextic = join(testdata, "vectors/sextic.cbor");

/** Each vector, with the verdict that its index expects. */
const vectors = readdirSync(testdata)
  .filter((folder) => existsSync(join(testdata, folder, "index.tsv")))
  .flatMap((folder) =>
    readFileSync(join(testdata, folder, "index.tsv"), "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split("\t"))
      .map(([file, expected]) => ({ name: `${folder}/${file}`, expected, mimeType: "", buffer: readFileSync(join(testdata, folder, file)) })),
  );

test("the page", async (t) => {
  const { page, address, faults, close } = await open();
  t.after(close);
  const text = execFileSync(process.env.TWOCOVER ?? "twocover", ["show", "--format", "base64", sextic], { encoding: "utf8" }).trim();
  const proved = /^Valid no-points certificate.*y\^2 = 2\*x\^6 \+ x \+ 2 has no point/s;

  await t.test("checks a link, and the next one", async () => {
    assert.match(await verdictAfter(page, () => page.goto(`${address}#${text}`)), proved);
    assert.equal(await page.getAttribute("#verdict a", "href"), `#${text}`);
    assert.match(await verdictAfter(page, () => page.goto(`${address}#${text.slice(0, -9)}`)), /^Rejected.*cut short/);
  });

  await t.test("checks wrapped text, by keyboard", async () => {
    await page.fill("#text", text.replace(/.{17}/g, "$&-\n "));
    await page.keyboard.press("Tab");
    assert.match(await verdictAfter(page, () => page.keyboard.press("Enter")), proved);
    assert.equal(await page.evaluate(() => document.activeElement?.id), "outcome");
  });

  await t.test("checks a dropped file, whose name stays text", async () => {
    const name = "<img src=x><b>&amp;";
    const dataTransfer = await page.evaluateHandle(
      ({ bytes, name }) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      { bytes: [...readFileSync(sextic)], name },
    );
    const said = await verdictAfter(page, () => page.dispatchEvent("h1", "drop", { dataTransfer }));
    assert.ok(proved.test(said) && said.includes(name), said);
    assert.equal(await page.locator("#verdict img, #verdict b").count(), 0);
  });

  await t.test("has examples that fit a phone", async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    for (const button of await page.locator("#examples button").all()) {
      const isFalse = (await button.textContent()) === "A false claim";
      assert.match(await verdictAfter(page, () => button.click()), isFalse ? /^RejectedThe points claim fails/ : /^Valid/);
      assert.equal((await page.locator("#verdict math").count()) === 0, isFalse);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    }
  });

  await t.test("lists a sequence", async () => {
    const said = await verdictAfter(page, () => page.setInputFiles("#file", join(testdata, "samples/height-3.cbor")));
    assert.match(said, new RegExp(`^All ${await page.locator("#verdict li").count()} certificates are valid`));
    await page.locator("#verdict summary").first().press("Enter");
    await page.waitForSelector("#verdict li math");
  });

  await t.test("can stop a long check, and go on", async () => {
    const buffer = Buffer.concat(Array(1000).fill(readFileSync(join(testdata, "points/genus-3.cbor"))));
    await page.setInputFiles("#file", { name: "long", mimeType: "", buffer });
    assert.match(await verdictAfter(page, () => page.click("#stop")), /^Not checked/);
    assert.match(await verdictAfter(page, () => page.setInputFiles("#file", sextic)), proved);
  });

  await t.test("gives each test vector its verdict", async () => {
    assert.ok(vectors.length > 400);
    await verdictAfter(page, () => page.setInputFiles("#file", vectors));
    const rows = await page.evaluate(() => {
      const more = /** @type {HTMLButtonElement} */ (document.querySelector("#verdict > button"));
      while (!more.hidden) more.click();
      return Array.from(document.querySelectorAll("#verdict li > details"), (row) => {
        row.dispatchEvent(new Event("toggle"));
        return { summary: row.firstChild?.textContent ?? "", banner: row.querySelector(".banner")?.textContent ?? "", typeset: row.querySelector(".paper math") !== null };
      });
    });
    assert.equal(rows.length, vectors.length);
    const got = rows.map(({ summary, banner, typeset }) => [summary.match(/ · (\S+\.cbor)/)?.[1], banner.startsWith("Valid") && typeset ? "valid" : banner.match(/^Rejected.*\[([a-z0-9-]+)\]/s)?.[1]]);
    assert.deepEqual(Object.fromEntries(got), Object.fromEntries(vectors.map((v) => [v.name, v.expected])));
  });

  await t.test("has no errors, and loads nothing from elsewhere", () => assert.deepEqual(faults, []));
});
