// Real clicks. Like a user, a test gets one try: if the page moves between the aim and the click, the test fails.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

import { until } from "./until.js";

/** Firefox may never answer for a page that the click has closed. */
const CLOSED_PAGE_MS = 5000;

/** Clicks an element once it is there, enabled and not covered. */
export async function click(page, selector) {
  const { x, y } = await aim(page, selector);
  await page.mouse.click(x, y);
  await assertHit(page, selector);
}

/** Clicks an element that closes its window, and waits until the window is gone. */
export async function clickToClose(page, selector) {
  const { x, y } = await aim(page, selector);
  // The window may close before the browser confirms the click. If the click failed, the window stays.
  await page.mouse.click(x, y).catch(() => {});
  await assertHit(page, selector);
  // Firefox does not always tell Puppeteer that a window has closed.
  const isGone = (error) => page.isClosed() || /no such frame/.test(error.message);
  await until(() => page.evaluate(() => false).catch(isGone), "the window to close");
}

/** Clicks an element that leads to another page, and waits until the address has changed. */
export async function clickToLeave(page, selector) {
  const { x, y } = await aim(page, selector);
  const address = () => page.evaluate(() => location.href);
  const before = await address();
  // The page may be gone before the browser confirms the click.
  await page.mouse.click(x, y).catch(() => {});
  await assertHit(page, selector);
  await until(async () => (await address()) !== before, "another page");
}

function aim(page, selector) {
  return until(() => page.evaluate(aimInPage, selector), `${selector} to be clickable`);
}

async function assertHit(page, selector) {
  // A click may close the page, or lead away from it.
  const report = page.evaluate(takeMissInPage).catch(() => undefined);
  const miss = await Promise.race([report, sleep(CLOSED_PAGE_MS, undefined, { ref: false })]);
  if (miss) assert.fail(`The click on ${selector} missed: ${miss}`);
}

function takeMissInPage() {
  window.clickGuard?.abort();
  return window.clickMiss;
}

/** Gives the point to click. A click that then lands on anything else is stopped, and described in `clickMiss`. */
async function aimInPage(selector) {
  const element = document.querySelector(selector);
  if (!element) throw new Error("it is not there");
  const centre = () => {
    const { x, y, width, height } = element.getClientRects()[0];
    return { x: x + width / 2, y: y + height / 2 };
  };
  const isOnTop = ({ x, y }) => element.contains(document.elementFromPoint(x, y));
  if (element.disabled) throw new Error("it is disabled");
  if (element.getClientRects().length === 0) throw new Error("it is not displayed");
  if (!isOnTop(centre())) element.scrollIntoView({ block: "center", inline: "nearest", behavior: "instant" });

  // Nobody aims during a scroll, which also draws more of the page. layout-shift.test.js covers what moves unasked.
  const before = centre();
  await new Promise((resolve) => {
    requestAnimationFrame(() => requestAnimationFrame(resolve));
    setTimeout(resolve, 100);
  });
  const point = centre();
  if (point.x !== before.x || point.y !== before.y) throw new Error("it is moving");
  if (!isOnTop(point)) throw new Error("it is covered");

  const outermostFirst = [];
  for (let node = element; node; node = node.parentElement) {
    outermostFirst.unshift({ node, box: node.getBoundingClientRect() });
  }
  const startTag = (node) =>
    node
      .cloneNode(false)
      .outerHTML.split(/<\/\w+>$/)[0]
      .slice(0, 200);
  function describeChange() {
    for (const { node, box } of outermostFirst) {
      if (!node.isConnected) return `${startTag(node)} was removed`;
      const { x, y } = node.getBoundingClientRect();
      if (x !== box.x || y !== box.y) return `${startTag(node)} moved by ${x - box.x}, ${y - box.y} pixels`;
    }
    return "it was covered or resized";
  }

  window.clickGuard?.abort();
  const guard = new AbortController();
  Object.assign(window, { clickGuard: guard, clickMiss: undefined });
  function stopMiss(event) {
    if (!event.isTrusted) return;
    if (!event.composedPath().includes(element)) {
      window.clickMiss ??= `${describeChange()}, and the ${event.type} went to ${startTag(event.target)}`;
    }
    if (window.clickMiss) {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
    if (event.type === "click") guard.abort();
  }
  for (const type of ["mousedown", "click"]) addEventListener(type, stopMiss, { capture: true, signal: guard.signal });
  return point;
}
