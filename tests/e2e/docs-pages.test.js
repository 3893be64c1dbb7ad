import assert from "node:assert/strict";
import { before, test } from "node:test";

import { action, part } from "./auth/steps.js";
import { SWAGGER_UI_DIST } from "./frameworks/apps.js";
import { OFFER, takeOffer, waitForSpeclens } from "./frameworks/steps.js";
import { click, clickToLeave, currentUrl, eachBrowser, spec, textOf, until, waitForText } from "./support/index.js";
import { pickOption } from "./try-it.support.js";

const html = (body) => ({
  headers: { "content-type": "text/html" },
  body: `<!doctype html><meta charset="utf-8"><title>Docs</title>${body}`,
});
const titled = (title, fields) => spec({ info: { title, version: "1" }, ...fields });
const swaggerUi = (config, more = "") =>
  html(`<link rel="stylesheet" href="/dist/swagger-ui.css"><div id="swagger-ui"></div>
    <script src="/dist/swagger-ui-bundle.js"></script><script src="/dist/swagger-ui-standalone-preset.js"></script>
    <script>const ui = SwaggerUIBundle({ dom_id: "#swagger-ui", validatorUrl: null, layout: "StandaloneLayout",
      presets: [SwaggerUIBundle.presets.apis, SwaggerUIStandalonePreset], ...${JSON.stringify(config)} }); ${more}</script>`);

const goBack = (page) => page.evaluate(() => void setTimeout(() => history.back()));
const waitForUrl = (page, url) => until(async () => (await currentUrl(page)) === url, url);
const linkToPing = (page) => page.$eval('nav a[href*="ping" i]', (link) => link.href);

eachBrowser("docs pages", (session) => {
  before(() => {
    session.server.folder("/dist/", SWAGGER_UI_DIST);
    session.server.route("/docs/one.json", { body: titled("One") });
  });

  test("Swagger UI's place, specs, options and OAuth client come along, and links are the page's", async () => {
    const { server } = session;
    const flows = { authorizationCode: { authorizationUrl: "/authorize", tokenUrl: "/token", scopes: {} } };
    server.route("/docs/two.json", {
      body: titled("Two", { components: { securitySchemes: { id: { type: "oauth2", flows } } } }),
    });
    const urls = [
      { name: "First", url: "one.json" },
      { name: "Second", url: "two.json" },
    ];
    const config = { urls, "urls.primaryName": "Second", displayOperationId: true, withCredentials: true };
    const url = server.route("/docs/several", swaggerUi(config, 'ui.initOAuth({ clientId: "of-the-page" })'));
    const page = await session.open(url);
    await click(page, ".opblock-summary-control");
    await until(() => page.$(".opblock.is-open"), "the operation");
    await takeOffer(page);
    assert.equal(await textOf(page, "h1"), "Two");
    await until(() => page.$(`[data-operation="GET /ping"] ${action("execute")}`), "the same operation");
    assert.equal(await textOf(page, part("operation-id")), "ping");
    assert.equal(await linkToPing(page), `${url}#/health/ping`);
    await session.screenshot(page, "from-a-docs-page");

    await session.reload(page);
    await waitForSpeclens(page);
    await click(page, action("authorize"));
    await until(() => page.$eval(part("client-id"), (input) => input.value === "of-the-page"), "the page's client");
    await page.keyboard.press("Escape");

    await page.$eval(`${part("spec-switcher")} select`, pickOption, "First");
    await waitForText(page, "h1", "One");
    await clickToLeave(page, action("original-page"));
    await waitForUrl(page, url);
  });

  test("a script cannot take the offer, Back leads to the page, and the offer can be dismissed", async () => {
    const url = session.server.route("/docs/back", html('<redoc spec-url="one.json"></redoc>'));
    const page = await session.open(url);
    await until(() => page.$(OFFER), "the offer");
    await page.$eval(OFFER, (button) => button.click());
    await takeOffer(page);
    assert.equal(session.server.requestsTo("/docs/back").length, 1);
    await goBack(page);
    await waitForUrl(page, url);
    await click(page, action("dismiss-offer"));
    assert.equal(await page.$(OFFER), null);
  });

  const OTHERS = {
    Redoc: [
      '<div id="redoc-container"></div><script>/* Redoc.init("one.json") */</script>',
      "tag/health/operation/ping",
    ],
    Scalar: [
      `<script id="api-reference" type="application/json">${JSON.stringify(titled("One"))}</script>`,
      "tag/health/GET/ping",
    ],
    RapiDoc: ['<rapi-doc spec-url="one.json"></rapi-doc>', "get-/ping"],
    Elements: ['<elements-api apiDescriptionUrl="one.json"></elements-api>', "/operations/ping"],
  };
  for (const [name, [markup, fragment]] of Object.entries(OTHERS)) {
    test(`the markup that starts ${name} is offered, and its links go both ways`, async () => {
      const link = `${session.server.route(`/docs/${name}`, html(markup))}#${fragment}`;
      const page = await session.open(link);
      await takeOffer(page);
      await until(() => page.$(`[data-operation="GET /ping"] ${action("execute")}`), "the same operation");
      assert.equal(await linkToPing(page), link);
    });
  }

  test("a docs page's URL opens on the viewer page, as from the popup", async () => {
    const markup = `<script id="api-reference" type="application/json">${JSON.stringify(titled("Inline"))}</script>`;
    const url = session.server.route("/docs/entered", html(markup));
    const page = await session.openExtensionPage(`viewer.html?url=${encodeURIComponent(url)}`);
    await waitForText(page, "h1", "Inline");
  });

  test("a code host's view of a spec file leads to the raw file", async () => {
    session.server.route("/team/app/-/raw/main/api.json", { body: titled("Raw") });
    const view = session.server.route("/team/app/-/blob/main/api.json", html('<pre>{"openapi": "3.1.0"}</pre>'));
    const page = await session.open(view);
    await takeOffer(page);
    assert.equal(await textOf(page, "h1"), "Raw");
  });

  test("always on a site opens at once, but not the original page, nor another origin's spec", async () => {
    const [server, elsewhere] = [await session.startServer(), await session.startServer()];
    server.route("/one.json", { body: titled("One") });
    const url = server.route("/docs", html('<rapi-doc spec-url="one.json"></rapi-doc>'));
    const first = await session.open(url);
    await takeOffer(first);
    await click(first, action("always-open"));
    const isSaved = async () => JSON.stringify(await chrome.storage.local.get("settings")).includes("docsPages");
    await until(() => first.evaluate(isSaved), "the setting");

    const start = server.route("/start", html('<a href="/docs">Docs</a>'));
    const page = await session.open(start);
    await clickToLeave(page, "a");
    await waitForSpeclens(page);
    await goBack(page);
    await waitForUrl(page, start);
    await clickToLeave(page, "a");
    await waitForSpeclens(page);
    await clickToLeave(page, action("original-page"));
    await until(() => page.$(OFFER), "the original page, with the offer");

    const far = elsewhere.route("/far.json", { body: titled("Far") });
    const other = await session.open(server.route("/far", html(`<rapi-doc spec-url="${far}"></rapi-doc>`)));
    await until(() => other.$(OFFER), "the offer");
    assert.deepEqual(elsewhere.requests, []);
    await takeOffer(other);
    assert.equal(await textOf(other, part("spec-url")), far);
  });

  test("a docs page's Basic login reaches its spec, though the background stops before the click", async () => {
    const server = await session.startServer();
    const challenge = { status: 401, headers: { "www-authenticate": 'Basic realm="site"' } };
    const guarded = (reply) => (request) => (request.headers.authorization ? reply : challenge);
    server.route("/one.json", guarded({ body: titled("Guarded") }));
    const url = server.route("/docs", guarded(html('<rapi-doc spec-url="one.json"></rapi-doc>')));
    await session.open(server.route("/", guarded({ body: "Welcome" })).replace("//", "//user:password@"));
    const page = await session.open(url);
    await until(() => page.$(OFFER), "the offer");
    await session.stopBackground();
    await page.bringToFront();
    await takeOffer(page);
    assert.equal(await textOf(page, "h1"), "Guarded");
  });

  test("off leaves the page alone", async () => {
    const off = await session.startServer();
    await session.importSettings({ version: 1, sites: { [off.origin]: { docsPages: "off" } } });
    const markup = html('<rapi-doc spec-url="one.json"></rapi-doc>');
    const page = await session.open(off.route("/docs", markup));
    // The same page on a site that is not off shows how long the offer takes.
    const control = await session.open(session.server.route("/docs/control", markup));
    await until(() => control.$(OFFER), "the offer");
    assert.equal(await page.$(OFFER), null);
  });
});
