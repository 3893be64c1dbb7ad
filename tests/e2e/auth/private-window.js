// Private windows, which a user must first allow the extension into.
/* global ChromeUtils */

import { until, waitForViewer } from "../support/index.js";
import { extensionFolder, readManifest } from "../support/launch.js";

/** Does what ticking the browser's own box does, which reloads the extension. */
export async function allowInPrivateWindows(session) {
  if (session.name === "chrome") {
    const browser = await session.browser.target().createCDPSession();
    await browser.send("Extensions.loadUnpacked", { path: extensionFolder("chrome"), enableInIncognito: true });
  } else {
    const { connection } = session.browser;
    const tree = await connection.send("browsingContext.getTree", { "moz:scope": "chrome" });
    const { id } = readManifest("firefox").browser_specific_settings.gecko;
    const target = { context: tree.result.contexts[0].context };
    const expression = `(${allowInFirefox})("${id}")`;
    await connection.send("script.evaluate", { expression, target, awaitPromise: true });
  }
  await until(() => session.inExtension(() => chrome.extension.isAllowedIncognitoAccess()), "private access");
}

/** Opens a spec in a new private window. The URL needs a fragment of its own, by which the page is found. */
export async function openPrivately(session, url) {
  await session.inExtension(async (url) => void (await chrome.windows.create({ url, incognito: true })), url);
  const page = await session.findPage(url);
  await waitForViewer(page);
  return page;
}

async function allowInFirefox(id) {
  const { ExtensionPermissions } = ChromeUtils.importESModule("resource://gre/modules/ExtensionPermissions.sys.mjs");
  const { AddonManager } = ChromeUtils.importESModule("resource://gre/modules/AddonManager.sys.mjs");
  await ExtensionPermissions.add(id, { permissions: ["internal:privateBrowsingAllowed"], origins: [] });
  await (await AddonManager.getAddonByID(id)).reload();
}
