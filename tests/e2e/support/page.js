// Helpers for one Puppeteer page. All of them wait for their element, and work on extension pages in both browsers.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

import axe from "axe-core";

import { until } from "./until.js";

const MAX_CLICK_ATTEMPTS = 5;
const CLICK_CHECK_MS = 5000;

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

/** A real click, once the element is there, enabled and not covered. One that would miss is stopped and made again. */
export async function click(page, selector) {
  for (let attempt = 0; attempt < MAX_CLICK_ATTEMPTS; attempt++) {
    const { x, y } = await until(() => page.$eval(selector, clickablePoint), `${selector} to be clickable`);
    await page.mouse.click(x, y);
    // A click may close the page, or lead away from it.
    const check = page.evaluate(endClickGuard).catch(() => false);
    if (!(await Promise.race([check, sleep(CLICK_CHECK_MS, false, { ref: false })]))) return;
  }
  assert.fail(`${selector} moved away from every click`);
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

function endClickGuard() {
  window.clickGuard?.abort();
  return window.lastClickMissed;
}

async function clickablePoint(element) {
  const centre = () => {
    const { x, y, width, height } = element.getClientRects()[0];
    return { x: x + width / 2, y: y + height / 2 };
  };
  const isOnTop = ({ x, y }) => element.contains(document.elementFromPoint(x, y));
  if (element.disabled) throw new Error("it is disabled");
  if (element.getClientRects().length === 0) throw new Error("it is not displayed");
  if (!isOnTop(centre())) element.scrollIntoView({ block: "center", inline: "nearest", behavior: "instant" });

  // Scrolling draws more of the page, which can move the element.
  const before = centre();
  await new Promise((resolve) => {
    requestAnimationFrame(() => requestAnimationFrame(resolve));
    setTimeout(resolve, 100);
  });
  const point = centre();
  if (point.x !== before.x || point.y !== before.y) throw new Error("it is moving");
  if (!isOnTop(point)) throw new Error("it is covered");

  // The page can still move before the mouse arrives.
  window.clickGuard?.abort();
  const guard = (window.clickGuard = new AbortController());
  window.lastClickMissed = false;
  const stopMiss = (event) => {
    if (!event.isTrusted) return;
    window.lastClickMissed ||= !event.composedPath().includes(element);
    if (window.lastClickMissed) {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
    if (event.type === "click") guard.abort();
  };
  for (const type of ["mousedown", "click"]) addEventListener(type, stopMiss, { capture: true, signal: guard.signal });
  return point;
}
