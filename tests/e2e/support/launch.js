// Starts Chromium or Firefox. The tests, the benchmark and `cargo xtask run` all come through here.

import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

import puppeteer from "puppeteer-core";

import { findPage } from "./page.js";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const VIEWPORT = { width: 1440, height: 900 };

/** Firefox gives each install a random origin unless a preference fixes it. */
const FIREFOX_UUID = "5bec1e45-0000-4000-8000-000000000001";

const PROGRAMS = JSON.parse(readFileSync(new URL("browsers.json", import.meta.url), "utf8"));

export function extensionFolder(name) {
  return join(process.env.SPECLENS_DIST || join(ROOT, "dist"), name);
}

export function readManifest(name) {
  const path = join(extensionFolder(name), "manifest.json");
  if (!existsSync(path)) throw new Error(`${path} is missing: run \`cargo xtask build --quick\` first`);
  return JSON.parse(readFileSync(path, "utf8"));
}

/**
 * `name` is "chrome" or "firefox". Unless `loopbackOnly` is false, the browser can reach only this machine.
 * `args` and `preferences` (Firefox's) are added to ours, and other options go to Puppeteer.
 */
export function launch(name, { loopbackOnly = true, args = [], preferences = {}, ...options } = {}) {
  const own = name === "chrome" ? chromeOptions(loopbackOnly, args) : firefoxOptions(loopbackOnly, args, preferences);
  return puppeteer.launch({
    browser: name,
    executablePath: findBrowser(name),
    defaultViewport: VIEWPORT,
    ...own,
    ...options,
  });
}

/** Installs the built extension and gives its origin. It closes the welcome tab, which would take the focus later. */
export async function installExtension(browser, name) {
  const id = await browser.installExtension(extensionFolder(name));
  await (await findPage(browser, "/welcome.html")).close();
  return name === "chrome" ? `chrome-extension://${id}` : `moz-extension://${FIREFOX_UUID}`;
}

function chromeOptions(loopbackOnly, args) {
  return {
    pipe: true,
    enableExtensions: true,
    args: [
      // Chromium refuses to start its sandbox as root.
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      ...(loopbackOnly ? ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"] : []),
      ...(loopbackOnly ? ["--no-proxy-server"] : []),
      "--disable-component-update",
      ...args,
    ],
  };
}

function firefoxOptions(loopbackOnly, args, preferences) {
  // Loopback bypasses a proxy, and everything else goes to this closed port.
  const deadProxy = {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": 9,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": 9,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.dns.disablePrefetch": true,
  };
  const { id } = readManifest("firefox").browser_specific_settings.gecko;
  return {
    args,
    extraPrefsFirefox: {
      // Puppeteer turns the JSON viewer off; users have it on.
      "devtools.jsonview.enabled": true,
      "extensions.webextensions.uuids": JSON.stringify({ [id]: FIREFOX_UUID }),
      // A temporary add-on is uninstalled at exit. These keep its storage over a restart.
      "extensions.webextensions.keepStorageOnUninstall": true,
      "extensions.webextensions.keepUuidOnUninstall": true,
      ...(loopbackOnly ? deadProxy : {}),
      ...preferences,
    },
  };
}

function findBrowser(name) {
  if (!PROGRAMS[name]) throw new Error(`Unknown browser "${name}": use chrome or firefox`);
  const variable = `SPECLENS_${name.toUpperCase()}`;
  const folders = ["", ...(process.env.PATH ?? "").split(delimiter)];
  const candidates = PROGRAMS[name].flatMap((program) => folders.map((folder) => join(folder, program)));
  const found = process.env[variable] || candidates.find(existsSync);
  if (!found) throw new Error(`No ${name} on the PATH: install it, or set ${variable} to its path`);
  return found;
}
