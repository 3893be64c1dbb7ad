// What the harness does in Chromium through the DevTools protocol. firefox.js has the same methods.

import { installExtension, launch } from "./launch.js";
import { until } from "./until.js";

export class Chrome {
  #errors = [];
  #workerSessions = new Set();

  async start({ profile, downloads }) {
    // After a restart, these come only from calls that the last browser refused as it shut down.
    this.#errors = [];
    this.browser = await launch("chrome", {
      userDataDir: profile,
      downloadBehavior: { policy: "allow", downloadPath: downloads },
    });
    // A target can close before it is watched.
    this.browser.on("targetcreated", (target) => this.#watch(target).catch(() => {}));
    this.origin = await installExtension(this.browser, "chrome");
    await until(() => this.#worker(), "the service worker");
  }

  async takeErrors() {
    return this.#errors.splice(0);
  }

  async stopBackground() {
    // An attached debugger keeps a worker alive.
    for (const session of this.#workerSessions) await session.detach().catch(() => {});
    this.#workerSessions.clear();
    await stopServiceWorker(this.browser);
  }

  setColorScheme(page, value) {
    return page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
  }

  /** Pastes into a spare tab, because the page under test may not be allowed to read the clipboard. */
  async clipboard() {
    const page = await this.browser.newPage();
    await page.evaluate(() => {
      document.addEventListener("paste", (event) => (window.pasted = event.clipboardData.getData("text/plain")));
      document.body.appendChild(document.createElement("textarea")).focus();
    });
    await page.keyboard.press("v", { commands: ["Paste"] });
    const text = await page.evaluate(() => window.pasted ?? "");
    await page.close();
    return text;
  }

  #worker() {
    return this.browser.targets().find((target) => target.url().startsWith(this.origin) && isWorker(target));
  }

  async #watch(target) {
    if (target.type() !== "page" && !isWorker(target)) return;
    const session = await target.createCDPSession();
    session.on("Runtime.exceptionThrown", ({ exceptionDetails: { exception, text } }) => {
      this.#errors.push(exception?.description ?? `${text} ${exception?.value}`);
    });
    session.on("Runtime.consoleAPICalled", ({ args }) => {
      const text = args.map(({ value, description }) => value ?? description).join(" ");
      if (text.includes("panicked at")) this.#errors.push(text);
      if (process.env.SPECLENS_CONSOLE) console.log(`[${target.type()}] ${text}`);
    });
    if (isWorker(target)) this.#workerSessions.add(session);
    // Without this, a tab behind another draws no frames, and clicks in it wait for ever.
    else await session.send("Emulation.setFocusEmulationEnabled", { enabled: true });
    await session.send("Runtime.enable");
  }
}

export async function stopServiceWorker(browser) {
  const [page] = await browser.pages();
  const session = await page.createCDPSession();
  // An event can start the worker again at once, so its latest status would not tell.
  let hasStopped = false;
  session.on("ServiceWorker.workerVersionUpdated", ({ versions }) => {
    hasStopped ||= versions.some(({ runningStatus }) => runningStatus === "stopped");
  });
  await session.send("ServiceWorker.enable");
  await session.send("ServiceWorker.stopAllWorkers");
  await until(() => hasStopped, "the service worker to stop");
  await session.detach();
}

function isWorker(target) {
  return target.type() === "service_worker";
}
