import { mkdir, mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { Chrome } from "./chrome.js";
import { Firefox } from "./firefox.js";
import { readManifest, ROOT } from "./launch.js";
import { currentUrl, findPage, importSettings, settle, waitForViewer } from "./page.js";
import { contentType, isRaw, Server } from "./server.js";
import { TIMEOUT_MS, until } from "./until.js";

/** One browser with the extension installed in a new profile, and a loopback server. */
export class Session {
  #driver;
  #folder;
  #home;
  #servers = [];
  #specCount = 0;

  /** `name` is "chrome" or "firefox". */
  constructor(name) {
    this.name = name;
    this.#driver = name === "firefox" ? new Firefox() : new Chrome();
  }

  /** Puppeteer's Browser. */
  get browser() {
    return this.#driver.browser;
  }

  /** The folder of the browser's profile. */
  get profile() {
    return join(this.#folder, "profile");
  }

  async start() {
    this.#folder = await mkdtemp(join(tmpdir(), "speclens-"));
    this.downloads = join(this.#folder, "downloads");
    await mkdir(this.downloads);
    this.server = await this.startServer();
    await this.#launch();
  }

  async stop() {
    await this.browser?.close();
    await Promise.all(this.#servers.map((server) => server.stop()));
    await rm(this.#folder, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Quits the browser and starts it on the same profile. Local and sync storage survive; session storage does not. */
  async restart() {
    const errors = await this.takeErrors();
    if (errors.length > 0) throw new Error(errors.join("\n"));
    await this.browser.close();
    await this.#launch();
  }

  /** Stops Chromium's service worker or Firefox's event page, as each does when it is idle. */
  stopBackground() {
    return this.#driver.stopBackground();
  }

  /** In Firefox, tells the extension of an update, as the add-on manager does. Nothing is installed. */
  offerUpdate(version) {
    return this.#driver.offerUpdate(version);
  }

  /** The versions from `offerUpdate` that the extension has let go ahead. */
  acceptedUpdates() {
    return this.#driver.acceptedUpdates();
  }

  /** Another server, for another origin. */
  async startServer(options) {
    const server = await Server.start(options);
    this.#servers.push(server);
    return server;
  }

  /**
   * Serves a spec (an object, text or bytes), opens it and waits for the `data-speclens` hook to be `state`.
   * The type follows `path`, which by default is new each time: .json for JSON, and .yaml for the rest.
   */
  async openSpec(source, { path, headers, fragment = "", state, server = this.server } = {}) {
    const isJson = !isRaw(source) || /^\s*\{/.test(source.slice(0, 100));
    path ??= `/spec-${++this.#specCount}.${isJson ? "json" : "yaml"}`;
    const [pathname] = path.split("?");
    const type = isJson && !pathname.includes(".") ? "application/json" : contentType(pathname);
    server.route(pathname, { body: source, headers: { "content-type": type, ...headers } });
    return this.openViewer(server.url(path) + fragment.replace(/^(?=[^#])/, "#"), { state });
  }

  /** Opens a URL that already serves a spec, and waits as `openSpec` does. */
  async openViewer(url, { state } = {}) {
    const page = await this.newPage();
    // The navigation fails, or never ends, when the tab moves on to the extension's viewer page.
    const navigation = page.goto(url, { timeout: 0 }).catch((error) => error);
    await waitForViewer(page, state);
    if (!(await currentUrl(page)).startsWith(this.extensionUrl(""))) await navigation;
    return page;
  }

  /** Opens any other URL and waits for it to load. */
  async open(url) {
    const page = await this.newPage();
    await page.goto(url);
    return page;
  }

  async newPage() {
    const page = await this.browser.newPage();
    page.setDefaultTimeout(TIMEOUT_MS);
    return page;
  }

  extensionUrl(path) {
    return `${this.#driver.origin}/${path}`;
  }

  async openExtensionPage(path) {
    const page = await this.newPage();
    await navigate(page, () => page.goto(this.extensionUrl(path), { timeout: 0 }));
    return page;
  }

  /** `page.reload()` that also works on an extension page in Firefox. */
  reload(page) {
    return navigate(page, () => page.reload({ timeout: 0 }));
  }

  findPage(pattern) {
    return findPage(this.browser, pattern);
  }

  /** Runs a function where `chrome.*` is available, as in `inExtension(() => chrome.storage.local.get())`. */
  async inExtension(script, ...values) {
    const page = await this.openExtensionPage("icons/icon.svg");
    try {
      return await page.evaluate(script, ...values);
    } finally {
      await page.close();
    }
  }

  /** Runs a function with the rights of Firefox's own window. It takes one value and gives a primitive. */
  inFirefoxWindow(script, value) {
    return this.#driver.inBrowserWindow(script, value);
  }

  /** Imports a settings file (text or an object) through the options page. */
  async importSettings(settings) {
    const manifest = readManifest(this.name);
    const page = await this.openExtensionPage(manifest.options_ui?.page ?? manifest.options_page);
    await importSettings(page, settings);
    await page.close();
  }

  /** `scheme` is "light" or "dark". */
  async setColorScheme(page, scheme) {
    await this.#driver.setColorScheme(page, scheme);
    await until(() => page.evaluate((scheme) => matchMedia(`(prefers-color-scheme: ${scheme})`).matches, scheme));
    await settle(page);
  }

  /** Runs `action(scheme)` in dark, then in light. */
  async inBothSchemes(page, action) {
    for (const scheme of ["dark", "light"]) {
      await this.setColorScheme(page, scheme);
      await action(scheme);
    }
  }

  /** Saves dist/screenshots/NAME-BROWSER-{light,dark}.png. `options` are Puppeteer's, such as `fullPage`. */
  async screenshot(page, name, options = {}) {
    const folder = join(ROOT, "dist", "screenshots");
    await mkdir(folder, { recursive: true });
    await page.bringToFront();
    await this.inBothSchemes(page, (scheme) =>
      page.screenshot({ path: join(folder, `${name}-${this.name}-${scheme}.png`), ...options }),
    );
  }

  /** Runs `action`, and gives the `{ name, body }` of the file, which must not be empty, that it downloads. */
  async download(action) {
    for (const name of await readdir(this.downloads)) await rm(join(this.downloads, name), { force: true });
    await action();
    return until(async () => {
      const names = await readdir(this.downloads);
      if (names.length === 0 || names.some((name) => /^\.|\.(crdownload|part)$/.test(name))) return null;
      // Firefox reserves the name with an empty file.
      const body = await readFile(join(this.downloads, names[0]));
      return body.length > 0 && { name: names[0], body };
    }, "a download");
  }

  /** The clipboard's text. */
  clipboard() {
    return this.#driver.clipboard();
  }

  /** Uncaught errors and panics since the last call. Any left at the end of a test fail it. */
  takeErrors() {
    return this.#driver.takeErrors();
  }

  async closePages() {
    const pages = (await this.browser.pages()).filter((page) => page !== this.#home);
    // A page may be closing itself.
    for (const page of pages) await page.close().catch(() => {});
  }

  async #launch() {
    await this.#driver.start({ profile: this.profile, downloads: this.downloads });
    // Closing the last tab would quit the browser.
    [this.#home] = await this.browser.pages();
  }
}

/** Firefox sends no navigation events for extension pages, so this watches for a new, loaded document. */
async function navigate(page, start) {
  const previous = await page.evaluate(() => performance.timeOrigin);
  start().catch(() => {});
  const isLoaded = (previous) =>
    performance.timeOrigin !== previous && location.href !== "about:blank" && document.readyState === "complete";
  await until(() => page.evaluate(isLoaded, previous), "the page to load");
}
