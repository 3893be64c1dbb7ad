// What is measured. Each measure lists its `cases` (viewer and spec) and can `take` one sample of a case.

import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { click } from "../tests/e2e/support/click.js";
import { until } from "../tests/e2e/support/until.js";
import { mounts, swaps } from "./repeats.js";
import { GENERATED, heaviestOperation, REPEATED_SPEC, SPECS } from "./specs.js";
import { VIEWERS } from "./viewers.js";
import {
  assertFocused,
  inNewBrowser,
  openViewer,
  OUTPUT,
  servePage,
  VISIT_TIMEOUT_MS,
  waitUntilIdle,
  watchMemory,
} from "./visit.js";

/** The browser reports no shorter task, so this is also the figure for a load without any. */
export const SHORTEST_LONG_TASK_MS = 50;

/** An interaction is stopped at this time, which is then its figure. */
export const LONGEST_INTERACTION_MS = 30_000;

const STRICT_CSP = { "content-security-policy": "default-src 'none'; sandbox" };
const OTHER_PAGE_LOADS = 10;

const isSpeclens = (viewer) => viewer === "speclens";
const hasControls = (viewer) => VIEWERS[viewer].controls;

export const MEASURES = {
  load: { cases: ({ viewers, specs }) => pairs(viewers, specs), take: load },
  "viewer-page": {
    cases: ({ viewers, specs }) => pairs(viewers.filter(isSpeclens), specs),
    take: (visit) => load({ ...visit, headers: STRICT_CSP, label: "viewer-page" }),
  },
  firefox: { cases: ({ viewers, specs }) => pairs(viewers, specs), take: loadInFirefox },
  open: interaction("stripe" in SPECS ? "stripe" : "github", openOperation),
  search: interaction("github", search),
  typing: interaction("github", typeInBody),
  scaling: { cases: ({ viewers }) => pairs(viewers.filter(isSpeclens), Object.keys(GENERATED)), take: load },
  "other-pages": { cases: ({ viewers }) => pairs(viewers.filter(isSpeclens), ["html", "json"]), take: otherPage },
  swaps: { cases: ({ viewers }) => pairs(viewers.filter(isSpeclens), [REPEATED_SPEC]), take: swaps },
  mounts: { cases: ({ viewers }) => pairs(viewers.filter(isSpeclens), [REPEATED_SPEC]), take: mounts },
};

function pairs(viewers, specs) {
  return specs.flatMap((spec) => viewers.map((viewer) => ({ viewer, spec })));
}

function load(visit) {
  const { viewer, spec, server, options, label = "load" } = visit;
  const output = join(OUTPUT, `${label}-${spec}-${viewer}`);
  return inNewBrowser({ server, withExtension: isSpeclens(viewer) }, async (page) => {
    const memoryGrowth = await watchMemory(page.browser());
    if (options.trace) await page.tracing.start({ path: `${output}.trace.json` });
    const firstScreen = await openViewer(page, visit);
    if (options.screenshots) await page.screenshot({ path: `${output}.png` });
    const longestTask = Math.max(SHORTEST_LONG_TASK_MS, await waitUntilIdle(page, viewer));
    const memory = await memoryGrowth();
    if (options.trace) await page.tracing.stop();
    return { firstScreen, longestTask, ...memory };
  });
}

function loadInFirefox(visit) {
  const browser = { server: visit.server, withExtension: isSpeclens(visit.viewer), browserName: "firefox" };
  return inNewBrowser(browser, async (page) => ({ firstScreen: await openViewer(page, visit) }));
}

function interaction(spec, act) {
  return {
    cases: ({ viewers, specs }) => pairs(viewers.filter(hasControls), specs.includes(spec) ? [spec] : []),
    take: (visit) =>
      inNewBrowser({ server: visit.server, withExtension: isSpeclens(visit.viewer) }, async (page) => {
        await openViewer(page, { ...visit, interactive: true });
        await waitUntilIdle(page, visit.viewer);
        return { time: Number((await act(page, VIEWERS[visit.viewer], spec)).toFixed(1)) };
      }),
  };
}

async function openOperation(page, viewer, spec) {
  const { toggle, opened } = viewer.controls(heaviestOperation(spec));
  await scrollTo(page, toggle);
  return timeInput(page, { selector: opened }, () => click(page, toggle));
}

async function search(page, viewer) {
  const { search: box, found } = viewer.controls({ method: "", path: "" });
  await click(page, box);
  return timeInput(page, { selector: found, mutation: true }, () => page.keyboard.press("w"));
}

async function typeInBody(page, viewer, spec) {
  const hasJsonBody = (operation) => operation.requestBody?.content?.["application/json"];
  const { toggle, body } = viewer.controls(heaviestOperation(spec, hasJsonBody));
  await scrollTo(page, toggle);
  await click(page, toggle);
  await click(page, body);
  return timeInput(page, {}, () => page.keyboard.press("Space"));
}

async function timeInput(page, result, act) {
  await assertFocused(page);
  await page.evaluate(async (result) => {
    await window.probe.waitForQuiet(500);
    window.inputTime = window.probe.timeNextInput(result);
  }, result);
  const time = act().then(() => page.evaluate(() => window.inputTime));
  return Promise.race([time, sleep(LONGEST_INTERACTION_MS, LONGEST_INTERACTION_MS, { ref: false })]);
}

/** Scrolls down until the element exists, as a viewer may draw only what is near the screen. */
function scrollTo(page, selector) {
  const step = async (selector) => {
    const element = document.querySelector(selector);
    if (element) element.scrollIntoView({ block: "center", behavior: "instant" });
    else scrollBy({ top: innerHeight, behavior: "instant" });
    await new Promise(requestAnimationFrame);
    return element !== null;
  };
  return until(() => page.evaluate(step, selector), selector, VISIT_TIMEOUT_MS);
}

/** The extension's cost on a page that is no spec and has no script, so that all script time is the detector's. */
function otherPage({ spec, server }) {
  const rows = Array.from({ length: 2000 }, (_, id) => ({ id, name: `Row ${id}` }));
  const url =
    spec === "html"
      ? servePage(server, "/rows.html", rows.map(({ name }) => `<p>${name}</p>`).join(""))
      : server.route("/rows.json", { body: rows });

  return inNewBrowser({ server, withExtension: true }, async (page) => {
    const session = await page.createCDPSession();
    const sample = { time: 0, loadsWasm: false, wakesBackground: false };
    page.browser().on("targetcreated", (target) => (sample.wakesBackground ||= target.type() === "service_worker"));
    for (let count = 0; count < OTHER_PAGE_LOADS; count++) {
      await page.goto(url);
      await sleep(200);
      // The metric starts again with each document.
      sample.time += ((await page.metrics()).ScriptDuration * 1000) / OTHER_PAGE_LOADS;
      await assertFocused(page);
    }
    // A debugger is told of every script that the page already has.
    session.on(
      "Debugger.scriptParsed",
      ({ scriptLanguage }) => (sample.loadsWasm ||= scriptLanguage === "WebAssembly"),
    );
    await session.send("Debugger.enable");
    return { ...sample, time: Number(sample.time.toFixed(2)) };
  });
}
