// One visit of one viewer to one spec, in a new browser with a new profile.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { stopServiceWorker } from "../tests/e2e/support/chrome.js";
import { installExtension, launch, ROOT } from "../tests/e2e/support/launch.js";
import { until } from "../tests/e2e/support/until.js";
import { installProbe } from "./probe.js";
import { serveSpec } from "./specs.js";
import { VIEWERS } from "./viewers.js";

export const OUTPUT = join(ROOT, "dist/bench");
export const VISIT_TIMEOUT_MS = 120_000;

/** How long a new browser is left to finish starting. */
const START_UP_MS = { chrome: 1500, firefox: 4000 };

/**
 * Gives `action` a focused tab on an empty page and the extension's origin, and closes the browser afterwards. A user's
 * tab has the focus, and Chromium then lays out a spec's raw text before any content script runs, so a tab without it
 * flatters Speclens.
 */
export async function inNewBrowser({ server, withExtension, browserName = "chrome" }, action) {
  // Puppeteer's network log would keep a copy of every response.
  const browser = await launch(browserName, { networkEnabled: false, protocolTimeout: VISIT_TIMEOUT_MS });
  try {
    const extensionOrigin = withExtension ? await installExtension(browser, browserName) : undefined;
    // Nothing gives the focus to the page in Firefox's first tab.
    const page = browserName === "firefox" ? await browser.newPage() : (await browser.pages())[0];
    await page.goto(servePage(server, "/empty.html", ""));
    await page.bringToFront();
    await sleep(START_UP_MS[browserName]);
    // A user's service worker is mostly asleep, so any need to wake it belongs in the figures.
    if (withExtension && browserName === "chrome") await stopServiceWorker(browser);
    await assertFocused(page);
    return await action(page, extensionOrigin);
  } finally {
    await browser.close();
  }
}

export async function assertFocused(page) {
  assert.ok(await page.evaluate(() => document.hasFocus()), "The measured tab has no focus");
}

/** Opens the spec in the viewer, and gives the milliseconds from navigation start to the painted first screen. */
export async function openViewer(page, { viewer, spec, server, headers, interactive }) {
  const { html, firstScreen, shadowHost } = VIEWERS[viewer];
  const specUrl = serveSpec(server, spec, headers);
  const url = html ? servePage(server, "/viewer.html", html(specUrl, { interactive })) : specUrl;
  const script = `if (location.pathname !== "/empty.html") (${installProbe})(${JSON.stringify({ firstScreen, shadowHost })})`;
  await page.evaluateOnNewDocument(script);

  const asked = performance.timeOrigin + performance.now();
  page.goto(url, { timeout: 0 }).catch(() => {});
  // Firefox runs no preload script on an extension page, so the script is sent again.
  const shown = await until(
    () => page.evaluate(`${script}; window.probe?.firstScreen`),
    "a first screen",
    VISIT_TIMEOUT_MS,
  );
  assert.ok(shown.hasFocus, "The measured tab had no focus at its first screen");
  // A tab that moved on to the extension's viewer page has a later navigation start of its own.
  return Math.round(shown.end - (shown.url === url ? shown.start : asked));
}

/** Waits until the viewer has no work left, and gives its longest task in milliseconds. */
export async function waitUntilIdle(page, viewer) {
  const { finished } = VIEWERS[viewer];
  if (finished) await page.waitForSelector(finished, { timeout: VISIT_TIMEOUT_MS });
  return page.evaluate(() => window.probe.waitForQuiet(1000));
}

/**
 * Returns a function that gives by how many megabytes the peak memory of Chromium's renderers has since grown: the
 * largest growth, which is the tab's, and the total, which takes in the service worker. It reads Linux's /proc.
 */
export async function watchMemory(browser) {
  if (process.platform !== "linux") return () => ({});
  const session = await browser.target().createCDPSession();
  const readPeaks = async () => {
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    const peaks = new Map();
    for (const { id } of processInfo.filter(({ type }) => type === "renderer")) {
      peaks.set(id, await readMemory(id, "VmHWM").catch(() => 0));
    }
    return peaks;
  };
  const before = await readPeaks();
  const emptyRenderer = Math.min(...[...before.values()].filter(Boolean));
  return async () => {
    const growth = [...(await readPeaks())].map(([id, peak]) => Math.max(0, peak - (before.get(id) ?? emptyRenderer)));
    const total = growth.reduce((sum, megabytes) => sum + megabytes, 0);
    return { memory: Math.round(Math.max(...growth)), totalMemory: Math.round(total) };
  };
}

/**
 * One figure of a process's memory in megabytes, from Linux's /proc.
 * @param {number} processId
 * @param {"VmHWM" | "VmRSS"} field The peak of its resident memory, or the present size.
 */
export async function readMemory(processId, field) {
  const status = await readFile(`/proc/${processId}/status`, "utf8");
  const kilobytes = new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1];
  if (!kilobytes) throw new Error(`Process ${processId} has ended`);
  return Number(kilobytes) / 1024;
}

export function servePage(server, path, content) {
  const body = `<!doctype html><meta charset="utf-8"><title>Benchmark</title><body style="margin: 0">${content}`;
  return server.route(path, { body, headers: { "content-type": "text/html" } });
}
