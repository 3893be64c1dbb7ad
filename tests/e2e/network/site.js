// A site with a spec of two files, which is shown in its own page or on the viewer page.
/* global Services */

import { expand, operation, part } from "../auth/steps.js";
import { click, spec, until, waitForText, waitForViewer } from "../support/index.js";

/** The headers that bring a spec to each surface, in both browsers. */
export const SURFACES = {
  "its own page": { "content-type": "application/yaml" },
  "the viewer page": { "content-type": "application/json", "content-security-policy": "default-src 'none'" },
};

let count = 0;

/**
 * Serves a spec in a new folder, and gives its URL. `GET /api/echo` is in a second file.
 * `guard` may answer a request for either file, or for the operation, in their place.
 */
export function serveSite(server, surface, { guard = () => {}, headers, fields } = {}) {
  const folder = `/site-${++count}`;
  const route = (path, reply) => server.route(path, (request) => guard(request) ?? reply);
  route("/api/echo", { body: {} });
  route(`${folder}/part.json`, { body: { get: { summary: "From the part", responses: {} } } });
  const body = spec({ paths: { "/api/echo": { $ref: "part.json" } }, ...fields });
  return route(`${folder}/root`, { body, headers: { ...SURFACES[surface], ...headers } });
}

/** Waits for the second file, presses Execute, and gives the request once `status` is on screen. */
export async function execute(page, server, status = "200") {
  await page.bringToFront();
  await waitForText(page, operation("echo"), "From the part");
  await expand(page, "echo");
  const request = await server.nextRequest("/api/echo", () =>
    click(page, operation("echo", '[data-action="execute"]')),
  );
  await waitForText(page, operation("echo", part("response-status")), status);
  return server.requestsTo("/api/echo").at(-1) ?? request;
}

/** Opens a spec in one of Firefox's containers, or with `"private"` in a new private window. */
export async function openApart(session, url, place) {
  const fragment = `#tab-${++count}`;
  if (place === "private") {
    await session.inExtension(
      async (url) => void (await chrome.windows.create({ url, incognito: true })),
      url + fragment,
    );
  } else {
    await session.inFirefoxWindow(() => Services.prefs.setBoolPref("privacy.userContext.enabled", true));
    const tab = { url: url + fragment, cookieStoreId: `firefox-container-${place}` };
    await session.inExtension(async (tab) => void (await chrome.tabs.create(tab)), tab);
  }
  const page = await session.findPage(new RegExp(`${fragment}$`));
  await waitForViewer(page);
  return page;
}

/** Removes the cookies of ordinary windows, which all servers share because cookies ignore the port. */
export function clearCookies(session) {
  return until(() =>
    session.inExtension(async () => {
      const all = () => chrome.cookies.getAll({ partitionKey: {} });
      for (const { name, path, partitionKey } of await all()) {
        await chrome.cookies.remove({ name, url: `https://127.0.0.1${path}`, ...(partitionKey && { partitionKey }) });
      }
      return (await all()).length === 0;
    }),
  );
}
