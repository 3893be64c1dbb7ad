// Uses a build as a user would, and saves all that it stored in tests/released/VERSION. Run it once for each release:
//
//   SPECLENS_DIST=the/unzipped/packages node tests/e2e/released/capture.js

import { mkdir, writeFile } from "node:fs/promises";

import { action, answerPrompt, card, part, save } from "../auth/steps.js";
import { click, currentUrl, fill, until, waitForText, waitForViewer } from "../support/index.js";
import { readManifest } from "../support/launch.js";
import { Session } from "../support/session.js";
import { openOperation, pickOption } from "../try-it.support.js";
import { readDatabases, RELEASED } from "./fixtures.js";
import { BLOG, portsOf, SHOP, startServers, titled, WIKI } from "./site.js";

const SERVER_PICKER = '.sl-overview [data-part="servers"] > select';

const STAMP_PLUGIN = `import { system } from "speclens";

export const settings = [
  { name: "label", type: "string", default: "unset" },
  { name: "pin", type: "string", secret: true, default: "unset" },
];

export const config = {
  requestInterceptor(request) {
    request.headers["X-Stamp"] = system.pluginSettings.label + " " + system.pluginSettings.pin;
    return request;
  },
};
`;

for (const name of ["chrome", "firefox"]) {
  const session = new Session(name);
  await session.start();
  try {
    const folder = new URL(`${readManifest(name).version}/`, RELEASED);
    await mkdir(folder, { recursive: true });
    // What a release stored never changes, so an existing file is not overwritten.
    await writeFile(new URL(`storage-${name}.json`, folder), `${JSON.stringify(await capture(session), null, 2)}\n`, {
      flag: "wx",
    });
  } finally {
    await session.stop();
  }
}

async function capture(session) {
  const servers = await startServers(session);
  await session.importSettings(settingsFor(servers));
  await useShop(session, servers);
  await useBlog(session, servers);
  await session.openViewer(servers.site.url(WIKI));
  await pinShop(session, servers);
  const exported = await exportSettings(session);
  const keptTabs = await keepTexts(session);
  return {
    ports: portsOf(servers),
    local: await session.inExtension(() => chrome.storage.local.get()),
    databases: await session.inExtension(readDatabases),
    keptTabs,
    exported,
  };
}

function settingsFor({ site }) {
  return {
    version: 1,
    defaults: { theme: "dark", syntaxHighlight: { theme: "nord" }, extraHeaders: { "X-Team": "everyone" } },
    sites: {
      [site.url("/shop/*")]: {
        theme: "light",
        persistAuthorization: true,
        extraHeaders: [
          { name: "X-Team", value: "shop" },
          { name: "X-Tenant", value: "hush", secret: true },
        ],
        initOAuth: { clientId: "shop-docs", additionalQueryStringParams: { audience: "shop" } },
        plugins: { stamp: { enabled: true, settings: { label: "shop" } } },
        pluginOrder: ["node-snippet", "stamp"],
      },
      [site.url("/wiki/*")]: { preauthorizeApiKey: [{ authDefinitionKey: "key", apiKeyValue: "preset" }] },
      "*.example.org": { autoRender: false },
    },
    plugins: [
      { name: "stamp", enabled: false, source: STAMP_PLUGIN, settings: { label: "anywhere", pin: "1234" } },
      { name: "node-snippet", enabled: true },
    ],
  };
}

async function useShop(session, { site, api }) {
  const page = await session.openViewer(site.url(SHOP));
  await page.$eval(SERVER_PICKER, pickOption, "{stage}");
  await fill(page, '[data-variable="stage"]', "test");
  await fill(page, '[data-variable="team"]', "b");

  await click(page, action("authorize"));
  await click(page, card("staff", action("toggle-scopes")));
  await click(page, card("staff", action("sign-in")));
  await answerPrompt(session, api.origin);
  await waitForText(page, card("staff", part("held")), "Signed in as ada");
  await fill(page, card("robot", part("client-secret")), "robot-secret");
  await click(page, card("robot", action("sign-in")));
  await waitForText(page, card("robot", part("held")), "Signed in");
  await fill(page, card("basic", part("username")), "zoë");
  await save(page, { key: "the-key", basic: "pass:£", bearer: "the-token" });

  const send = async (operation, count = 1) => {
    await operation.execute();
    await waitForText(page, operation.at(action("toggle-history")), `History${count}`);
  };
  const order = await openOperation(page, "GET /orders/{id}");
  await order.fill({ "path:id": "7", "query:q": "first" });
  await send(order);
  await order.fill({ "path:id": "a/b", "query:q": "café & tea", "header:X-Note": "urgent" });
  await order.press("add-header");
  await fill(page, order.part("header-name"), "If-None-Match");
  await fill(page, order.part("header-value"), '"v1"');
  await send(order, 2);

  const create = await openOperation(page, "POST /orders");
  await create.choose(part("media-type"), "application/vnd.shop+json");
  await fill(page, create.part("request-body"), '{ "item": "lemon", "count": 12345678901234567890 }');
  await send(create);

  const note = await openOperation(page, "POST /notes");
  await note.fill({ "body:text": "a note", "body:password": "never kept" });
  await send(note);

  const files = await openOperation(page, "GET /files");
  await files.choose('[data-part="servers"] > select', "two");
  await send(files);
}

async function useBlog(session, { site, partner }) {
  const page = await session.openViewer(site.url(BLOG));
  await page.$eval(SERVER_PICKER, pickOption, "Your own");
  await fill(page, part("own-server"), partner.url("/v1/mine"));
  const posts = await openOperation(page, "GET /posts");
  await posts.execute();
  await answerPrompt(session, partner.origin, "grant-site");
  await waitForText(page, posts.at(action("toggle-history")), "History1");
}

async function pinShop(session, { site }) {
  const popup = await session.openExtensionPage("popup.html");
  await waitForText(popup, part("recent"), "Wiki");
  await click(popup, `li:has([data-spec="${site.url(SHOP)}"]) ${action("pin")}`);
  await click(popup, `${part("pinned")} ${action("rename")}`);
  await fill(popup, part("spec-name"), "Staging shop");
  await click(popup, action("save-name"));
  await waitForText(popup, part("pinned"), "Staging shop");
}

async function exportSettings(session) {
  const page = await session.openExtensionPage("options.html");
  const download = async (format) =>
    (await session.download(() => click(page, action(`export-${format}`)))).body.toString();
  return { yaml: await download("yaml"), json: await download("json") };
}

/** Leaves three tabs open on kept texts, and gives their addresses. */
async function keepTexts(session) {
  const popup = await session.openExtensionPage("popup.html");
  await click(popup, action("paste"));
  await fill(popup, part("spec-text"), JSON.stringify(titled("Pasted café")));
  await click(popup, action("open-text"));
  const pasted = await session.findPage("pasted");
  await waitForViewer(pasted);

  const dropped = await session.openExtensionPage("viewer.html");
  await waitForText(dropped, "h1", "Open");
  const files = {
    "root.json": titled("Dropped", { paths: { "/part": { $ref: "a%20part.json" } } }),
    "a part.json": { get: { summary: "From a part", responses: {} } },
  };
  await dropped.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, content] of files) dataTransfer.items.add(new File([JSON.stringify(content)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, Object.entries(files));
  await waitForText(dropped, "main", "From a part");

  const headers = { "content-security-policy": "default-src 'none'" };
  const moved = await session.openSpec(titled("Moved"), { path: "/moved.json", headers });
  await until(async () => JSON.stringify(await moved.evaluate(readDatabases)).includes("Moved"), "the text to be kept");

  const address = async (page) => (await currentUrl(page)).replace(session.extensionUrl(""), "");
  return { pasted: await address(pasted), dropped: await address(dropped), moved: await address(moved) };
}
