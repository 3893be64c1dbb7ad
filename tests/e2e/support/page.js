// Helpers for one Puppeteer page. All of them wait for their element, and work on extension pages in both browsers.

import assert from "node:assert/strict";

import axe from "axe-core";

import { click } from "./click.js";
import { isRaw } from "./server.js";
import { until } from "./until.js";

/** In Firefox, `page.url()` never learns of an extension page. */
export function currentUrl(page) {
  return page.evaluate(() => location.href);
}

/** Waits for a tab or window whose URL includes `pattern` (a string) or matches it (a RegExp). */
export function findPage(browser, pattern) {
  return until(async () => {
    for (const page of (await browser.pages()).reverse()) {
      const url = await currentUrl(page).catch(() => "");
      if (pattern instanceof RegExp ? pattern.test(url) : url.includes(pattern)) return page;
    }
  }, `a page at ${pattern}`);
}

/** Waits for the `data-speclens` hook, and fails with the page's text unless it is `expected`. */
export async function waitForViewer(page, expected = "ready") {
  const state = await until(
    () => page.evaluate(() => /^(ready|error)$/.exec(document.documentElement.dataset.speclens)?.[0]),
    "html[data-speclens]",
  );
  if (state !== expected) {
    assert.fail(`data-speclens is "${state}": ${await page.evaluate(() => document.body.innerText.slice(0, 500))}`);
  }
}

/** Replaces the value of an input, text area or select at once. `page.type` presses real keys. */
export async function fill(page, selector, value) {
  const field = await until(() => page.$(selector), selector);
  await field.evaluate((element, value) => {
    element.focus();
    element.value = value;
    for (const type of ["input", "change"]) element.dispatchEvent(new Event(type, { bubbles: true }));
  }, value);
}

export async function textOf(page, selector) {
  const [text] = await until(() => page.$eval(selector, (element) => [element.textContent]), selector);
  return text;
}

/** Waits until an element's text includes `expected` (a string) or matches it (a RegExp), and gives the text. */
export function waitForText(page, selector, expected) {
  return until(async () => {
    const texts = await page.$$eval(selector, (elements) => elements.map((element) => element.textContent));
    const found = texts.find((text) => (expected instanceof RegExp ? expected.test(text) : text.includes(expected)));
    if (found === undefined) throw new Error(`found ${JSON.stringify(texts).slice(0, 500)}`);
    return found;
  }, `${expected} in ${selector}`);
}

/** Imports a settings file (text or an object) on the options page. */
export async function importSettings(page, settings) {
  await fill(page, '[data-part="settings-text"]', isRaw(settings) ? settings : JSON.stringify(settings));
  await click(page, '[data-action="import-settings"]');
  const { state, text } = await until(
    () =>
      page.$eval('[data-part="import-result"][data-state]', (result) => ({
        state: result.dataset.state,
        text: result.textContent,
      })),
    "the result of the import",
  );
  if (state !== "ok") throw new Error(`The settings were refused: ${text}`);
}

/** Fails on any axe-core violation in the page, or inside `selector`. */
export async function assertAccessible(page, selector = "html") {
  await page.evaluate(`${axe.source};undefined`);
  await settle(page);
  const violations = await page.evaluate(async (selector) => {
    const { violations } = await window.axe.run(selector, { preload: false, resultTypes: ["violations"] });
    return violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`),
    );
  }, selector);
  assert.deepEqual(violations, []);
}

/** Ends transitions, so that colours and positions are final. */
export function settle(page) {
  return page.evaluate(() => {
    for (const animation of document.getAnimations()) {
      if (Number.isFinite(animation.effect.getComputedTiming().endTime)) animation.finish();
    }
  });
}
