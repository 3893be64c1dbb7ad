// Whether memory comes back when a spec is replaced, or a viewer is removed, many times in one tab.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

import { click } from "../tests/e2e/support/click.js";
import { importSettings } from "../tests/e2e/support/page.js";
import { until } from "../tests/e2e/support/until.js";
import { readSpec, serveSpec } from "./specs.js";
import { VIEWERS } from "./viewers.js";
import { assertFocused, inNewBrowser, readMemory, VISIT_TIMEOUT_MS } from "./visit.js";

/** @typedef {import("puppeteer-core").Page} Page */
/** @typedef {{ spec: string, server: import("../tests/e2e/support/server.js").Server }} Visit */

export const REPEATS = 100;

const KEY = "§";
const COLLECTIONS = 3;
const COLLECTION_PAUSE_MS = 500;

/** Its button shows the present text with the next number as the title. */
const SWAP_PLUGIN = `
let count = 0;
export default (system) => ({
  wrapComponents: {
    Logo: (Original) => (props) => {
      const swap = () => {
        count += 1;
        const text = system.specSelectors.specStr();
        system.specActions.updateSpec(text.replace(/"title": "[^"]*"/, '"title": "Swap ' + count + '"'));
      };
      return [
        React.createElement(Original, props),
        React.createElement("button", { id: "swap", className: "sl-button", onClick: swap }, "Swap"),
      ];
    },
  },
});`;

/** @param {Visit} visit */
export function swaps({ spec, server }) {
  return inNewBrowser({ server, withExtension: true }, async (page, extensionOrigin) => {
    const options = await page.browser().newPage();
    await options.goto(`${extensionOrigin}/options.html`);
    await importSettings(options, { version: 1, plugins: [{ name: "swap", enabled: true, source: SWAP_PLUGIN }] });
    await options.close();
    await page.bringToFront();

    const { fragment, input } = firstPathParameter(spec);
    await page.goto(serveSpec(server, spec) + fragment);
    await waitFor(page, VIEWERS.speclens.finished);
    const readInput = () => page.evaluate((input) => document.querySelector(input)?.value, input);
    let typed;

    const sample = await repeat(page, async (count) => {
      // A user types between swaps, and the browser's undo history could then hold on to each old page.
      await click(page, input);
      await page.keyboard.type(KEY);
      typed = await readInput();
      await click(page, "#swap");
      const hasTitle = (title) => document.querySelector("h1")?.textContent === title;
      await until(() => page.evaluate(hasTitle, `Swap ${count}`), `swap ${count}`, VISIT_TIMEOUT_MS);
      await waitFor(page, VIEWERS.speclens.finished);
    });
    await waitFor(page, input);
    assert.equal(await readInput(), typed, "The typed value did not outlive the last swap");
    assert.equal(typed.split(KEY).length - 1, REPEATS, "A key did not outlive the swaps");
    return sample;
  });
}

/** @param {Visit} visit */
export function mounts({ spec, server }) {
  return inNewBrowser({ server, withExtension: true }, async (page, extensionOrigin) => {
    const url = serveSpec(server, spec);
    await openIdleViewerPage(page, `${extensionOrigin}/viewer.html?url=${encodeURIComponent(url)}`);
    await page.evaluate(async (url) => {
      window.specBytes = new Uint8Array(await (await fetch(url)).arrayBuffer());
      window.viewerModule = await WebAssembly.compile(await (await fetch("/wasm/viewer_bg.wasm")).arrayBuffer());
    }, url);
    return repeat(page, () => page.evaluate(mountAndUnmount, VIEWERS.speclens.finished));
  });
}

/**
 * Runs in the page, and returns nothing, so that no handle keeps the instance alive.
 * @param {string} finished Matches once the spec has been checked for problems.
 */
async function mountAndUnmount(finished) {
  const { createInstance } = await import("/wasm/viewer.js");
  const viewer = await createInstance(window.viewerModule);
  await viewer.renderViewerPage(window.specBytes, "UTF-8", {});
  while (!document.querySelector(`html[data-speclens="ready"] ${finished}`)) {
    if (document.documentElement.dataset.speclens === "error") throw new Error(document.body.innerText.slice(0, 500));
    await new Promise(requestAnimationFrame);
  }
  viewer.unmountViewer();
  if (document.querySelector(finished)) throw new Error("The viewer is still in the page after it was unmounted");
}

/**
 * Opens the viewer page without its own script, whose viewer would count towards the first figure.
 * @param {Page} page
 * @param {string} address
 */
async function openIdleViewerPage(page, address) {
  await page.setJavaScriptEnabled(false);
  await page.goto(address);
  await page.setJavaScriptEnabled(true);
}

/**
 * Gives the tab's resident megabytes after the first step and after the last.
 * @param {Page} page
 * @param {(count: number) => Promise<void>} step
 */
async function repeat(page, step) {
  await assertFocused(page);
  const processId = await rendererOf(page);
  await step(1);
  const first = await memoryAfterCollection(page, processId);
  for (let count = 2; count <= REPEATS; count++) await step(count);
  const last = await memoryAfterCollection(page, processId);
  await assertFocused(page);
  return { first: Math.round(first), last: Math.round(last), ratio: Number((last / first).toFixed(2)) };
}

/**
 * @param {Page} page
 * @param {number} processId
 */
async function memoryAfterCollection(page, processId) {
  const session = await page.createCDPSession();
  // Finalizers run after one collection, and free more for the next.
  for (let count = 0; count < COLLECTIONS; count++) {
    await session.send("HeapProfiler.collectGarbage");
    await sleep(COLLECTION_PAUSE_MS);
  }
  await session.detach();
  return readMemory(processId, "VmRSS");
}

/**
 * The ID of the tab's process, which the DevTools protocol gives only in a trace.
 * @param {Page} page
 * @returns {Promise<number>}
 */
async function rendererOf(page) {
  await page.tracing.start({ categories: ["-*", "blink.user_timing"] });
  await page.evaluate(() => void performance.mark("measured-tab"));
  const { traceEvents } = JSON.parse(new TextDecoder().decode(await page.tracing.stop()));
  return traceEvents.find(({ name }) => name === "measured-tab").pid;
}

/**
 * Puppeteer's own wait gives a handle, which would keep the element's viewer alive.
 * @param {Page} page
 * @param {string} selector
 */
function waitFor(page, selector) {
  const exists = (selector) => document.querySelector(selector) !== null;
  return until(() => page.evaluate(exists, selector), selector, VISIT_TIMEOUT_MS);
}

/**
 * The deep link to the first operation that has a path parameter, and the selector of that parameter's input.
 * @param {string} spec
 */
function firstPathParameter(spec) {
  const { paths } = JSON.parse(readSpec(spec).toString());
  const path = Object.keys(paths).find((path) => path.includes("{"));
  const [method, { tags, operationId }] = Object.entries(paths[path]).find(([, operation]) => operation.responses);
  const [, name] = /\{(.*?)\}/.exec(path);
  return {
    fragment: `#/${tags[0]}/${operationId}`,
    input: `[data-operation="${method.toUpperCase()} ${path}"] [data-param="path:${name}"]`,
  };
}
