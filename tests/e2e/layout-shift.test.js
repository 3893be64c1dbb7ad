// Nothing that a user may be aiming at moves unless they ask for it. Only Chromium reports layout shifts.

import assert from "node:assert/strict";
import { test } from "node:test";

import { startExample } from "../../example/server.js";
import { action, card, part, save, securedSpec } from "./auth/steps.js";
import { click, corpus, eachBrowser, fill, spec, until, waitForText } from "./support/index.js";
import { VIEWPORT } from "./support/launch.js";
import { recordShifts, takeShifts } from "./support/shifts.js";
import { openOperation, parameter, pickOption, specOf } from "./try-it.support.js";

const WIDTHS = [VIEWPORT.width, 1060, 600, 360];

/** Each with a deep link far down. */
const CORPUS = {
  "large/github.json": "#/repos/repos/get",
  "large/kubernetes-swagger.json": "#/apps_v1/listAppsV1NamespacedDeployment",
  "large/stripe-2023-09-12.yaml": "#/default/GetCustomers",
  "large/box.json": "#/components/schemas/File",
  "real/springdoc-petstore-3.0.json": "#/store/placeOrder",
};

function withProblems(count, schemas = {}) {
  const faulty = Array.from({ length: count }, (_, index) => [`Faulty${index}`, { type: "text" }]);
  return spec({ components: { schemas: { ...Object.fromEntries(faulty), ...schemas } } });
}

/** A reply that is kept back until `release` is called. */
function heldReply(body) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  return { release, reply: () => released.then(() => ({ body })) };
}

function topOf(page, selector) {
  return until(() => page.$eval(selector, (element) => element.getBoundingClientRect().top), selector);
}

async function assertStill(page, what, options) {
  assert.deepEqual(await takeShifts(page, options), [], what);
}

function defineTests(session) {
  async function open(url, width = VIEWPORT.width) {
    const page = await session.newPage();
    await page.setViewport({ ...VIEWPORT, width });
    await recordShifts(page);
    await page.goto(url);
    return page;
  }

  async function openChecked(url, width) {
    const page = await open(url, width);
    await until(() => page.$(`${part("problems-summary")}[data-state="done"]`), "the check to end");
    return page;
  }

  test("a shift is seen, and a click that it would spoil fails", async () => {
    const body = '<div id="above"></div><div id="row"><button onclick="window.clicked = true">Go</button></div>';
    const page = await open(session.server.route("/moving", { body, headers: { "content-type": "text/html" } }));
    await assertStill(page);
    await page.$eval("#above", (above) => (above.style.height = "100px"));
    assert.match((await takeShifts(page)).join(), /moved by 0, 100 pixels/);

    await page.evaluate(() => {
      addEventListener("mousemove", () => (document.querySelector("#above").style.height = "200px"));
    });
    await assert.rejects(click(page, "button"), /missed: <div id="row"> moved by 0, 100 pixels/);
    assert.equal(await page.evaluate(() => window.clicked), undefined);
  });

  test("the example stays still while it loads, at any width and on a deep link", async (context) => {
    const example = await startExample();
    context.after(example.stop);
    for (const width of WIDTHS) {
      for (const fragment of ["", "#/plants/listPlants"]) {
        const page = await openChecked(example.url + fragment, width);
        await until(async () => !(await page.$("main .sl-placeholder")), "everything to be drawn");
        await assertStill(page, `${width} pixels ${fragment}`);
        await page.close();
      }
    }
  });

  test("the count of problems takes no room from the operations", async () => {
    const specs = {
      few: withProblems(2),
      many: withProblems(9),
      unloaded: withProblems(9, { Elsewhere: { $ref: "other.yaml" } }),
    };
    for (const [name, body] of Object.entries(specs)) {
      const url = session.server.route(`/${name}.json`, { body });
      for (const width of WIDTHS) await assertStill(await openChecked(url, width), `${name} at ${width} pixels`);
    }
  });

  test("real specs stay still while they load, on a deep link too", { skip: corpus.skip }, async () => {
    const folder = session.server.folder("/corpus/", corpus.path(""));
    for (const [name, link] of Object.entries(CORPUS)) {
      for (const fragment of ["", link]) {
        const page = await openChecked(folder + name + fragment);
        await assertStill(page, name + fragment);
        await page.close();
      }
    }
  });

  test("a response moves only what is below it", async () => {
    const path = "/reports/of/every/kind/that/there/is";
    const body = specOf({ [`GET ${path}`]: { parameters: [parameter("query", "q")] } });
    for (const width of WIDTHS) {
      const held = heldReply({ lines: Array(20).fill("text") });
      session.server.route(path, held.reply);
      const page = await openChecked(session.server.route(`/slow-${width}.json`, { body }), width);
      const reports = await openOperation(page, `GET ${path}`);
      await reports.fill({ "query:q": "a value that makes the address wrap" });
      await page.$eval(reports.at(action("execute")), (button) => button.scrollIntoView({ block: "center" }));
      await takeShifts(page);

      await session.server.nextRequest(path, reports.execute);
      held.release();
      await waitForText(page, reports.at(action("toggle-history")), "1");
      await assertStill(page, `${width} pixels`, { except: `${part("response")}, ${part("response")} ~ *` });
    }
  });

  test("a remembered server and history are there from the first screen", async () => {
    const variables = { stage: { default: "live" }, team: { default: "a" } };
    const servers = [{ url: "/one" }, { url: "/two/{stage}/{team}", variables }];
    const body = specOf({ "GET /first": { operationId: "first" }, "GET /second": {} }, { servers });
    const url = session.server.route("/remembered.json", { body });
    const earlier = await session.openViewer(url);
    await earlier.$eval(`${part("servers")} > select`, pickOption, "{stage}");
    await (await openOperation(earlier, "GET /first")).execute();
    await until(
      async () => JSON.stringify(await session.inExtension(() => chrome.storage.local.get())).includes("GET /first"),
      "the history to be stored",
    );

    for (const fragment of ["", "#/default/first"]) {
      await session.closePages();
      await session.stopBackground();
      const page = await openChecked(url + fragment);
      await waitForText(page, part("server-url"), "/two/live/a");
      if (fragment) await waitForText(page, action("toggle-history"), "1");
      await assertStill(page, fragment);
    }
  });

  test("the Authorize dialog stays in place when a part of it grows", async () => {
    const held = heldReply({ error: "invalid_client" });
    const flows = { clientCredentials: { tokenUrl: session.server.route("/token", held.reply), scopes: {} } };
    const body = securedSpec({ id: { type: "oauth2", flows } }, { read: [{ id: [] }] });
    const page = await openChecked(session.server.route("/refused.json", { body }));
    await click(page, action("authorize"));
    await fill(page, part("client-id"), "app");
    const top = await topOf(page, action("sign-in"));
    await session.server.nextRequest("/token", () => click(page, action("sign-in")));
    assert.equal(await topOf(page, action("sign-in")), top);
    held.release();
    await waitForText(page, part("auth-error"), "invalid_client");
    assert.equal(await topOf(page, action("sign-in")), top);
  });

  test("the flows stay in place when the provider's metadata arrives", async () => {
    const { server } = session;
    const held = heldReply({ issuer: server.origin, token_endpoint: server.url("/token") });
    const flow = { tokenUrl: "/token", scopes: {} };
    const oauth2MetadataUrl = server.route("/metadata", held.reply);
    const id = { type: "oauth2", oauth2MetadataUrl, flows: { password: flow, clientCredentials: flow } };
    const page = await openChecked(
      server.route("/discovery.json", { body: securedSpec({ id }, { read: [{ id: [] }] }) }),
    );
    await click(page, action("authorize"));
    const isAsking = () => page.$eval(card("id"), ({ textContent }) => textContent.includes("Asking the provider"));
    await until(isAsking, "discovery to start");
    // The tabs are drawn anew, and the browser reports no shift for a new element.
    const tabs = card("id", '[role="tablist"]');
    const top = await topOf(page, tabs);
    held.release();
    await until(async () => !(await isAsking()), "discovery to end");
    assert.equal(await topOf(page, tabs), top);
  });

  test("the extension's own pages appear whole", async () => {
    const source = 'export const settings = [{ name: "word", type: "string" }]; export default {};';
    await session.importSettings({ version: 1, plugins: [{ name: "own", enabled: true, source }] });
    const viewer = await session.openSpec(securedSpec({ key: { type: "apiKey", in: "header", name: "X-Key" } }, {}));
    await click(viewer, action("authorize"));
    await save(viewer, { key: "hush" });
    const [tab] = await session.inExtension((url) => chrome.tabs.query({ url }), viewer.url());

    const options = ['[data-plugin="own"] [data-option="word"]', action("remove-credential")];
    const lateParts = {
      "options.html": options,
      "options.html#plugins": options,
      "options.html#grants-and-credentials": options,
      [`popup.html?tab=${tab.id}`]: [part("tab-state"), part("recent")],
      "welcome.html": ["h3 .sl-badge"],
    };
    for (const [path, selectors] of Object.entries(lateParts)) {
      const page = await open(session.extensionUrl(path));
      for (const selector of [...selectors, "body:not([data-loading])"]) await until(() => page.$(selector), selector);
      await assertStill(page, path);
    }
  });
}

eachBrowser("layout shifts", defineTests, ["chrome"]);
