// What the harness does in Firefox. WebDriver BiDi has no commands for these, so they run in the browser's own window.
/* global ChromeUtils, Ci, Services, WebExtensionPolicy */

import { installExtension, launch, readManifest } from "./launch.js";

export class Firefox {
  #id;
  #window;

  async start({ profile, downloads }) {
    this.browser = await launch("firefox", {
      userDataDir: profile,
      // Lets BiDi drive extension pages and the browser's own window.
      args: ["--remote-allow-system-access"],
      preferences: {
        "browser.download.alwaysOpenPanel": false,
        "browser.download.dir": downloads,
        "browser.download.folderList": 2,
        "layout.css.prefers-color-scheme.content-override": 1,
      },
    });
    const tree = await this.browser.connection.send("browsingContext.getTree", { "moz:scope": "chrome" });
    this.#window = tree.result.contexts[0].context;

    // BiDi reports no errors from extension pages or the background, but the browser console has them all.
    await this.inBrowserWindow(() => {
      window.speclensErrors = [];
      Services.console.registerListener((message) => {
        if (!(message instanceof Ci.nsIScriptError) || message.flags !== Ci.nsIScriptError.errorFlag) return;
        // Firefox itself logs these when a page is left with a message under way. No script can catch them.
        if (/^Promise \w+ (after context unloaded|while context is inactive)/.test(message.errorMessage)) return;
        const isScript = /javascript/i.test(message.category);
        if (isScript && /^(moz-extension|http|file):/.test(message.sourceName)) {
          window.speclensErrors.push(`${message.errorMessage} (${message.sourceName}:${message.lineNumber})`);
        }
      });
    });

    this.#id = readManifest("firefox").browser_specific_settings.gecko.id;
    this.origin = await installExtension(this.browser, "firefox");
    await this.inBrowserWindow(async (id) => {
      await WebExtensionPolicy.getByID(id).extension.wakeupBackground();
    }, this.#id);
  }

  async takeErrors() {
    return JSON.parse(await this.inBrowserWindow(() => JSON.stringify(window.speclensErrors.splice(0))));
  }

  async stopBackground() {
    await this.inBrowserWindow(async (id) => {
      await WebExtensionPolicy.getByID(id).extension.terminateBackground({ disableResetIdleForTest: true });
    }, this.#id);
  }

  offerUpdate(version) {
    const offer = ({ id, version }) => {
      const { AddonManagerPrivate } = ChromeUtils.importESModule("resource://gre/modules/AddonManager.sys.mjs");
      const install = () => (window.speclensUpdates ??= []).push(version);
      AddonManagerPrivate.getUpgradeListener(id)({ version, install });
    };
    return this.inBrowserWindow(offer, { id: this.#id, version });
  }

  async acceptedUpdates() {
    return JSON.parse(await this.inBrowserWindow(() => JSON.stringify(window.speclensUpdates ?? [])));
  }

  /** The scheme is the whole browser's. */
  async setColorScheme(_page, scheme) {
    await this.inBrowserWindow((scheme) => {
      Services.prefs.setIntPref("layout.css.prefers-color-scheme.content-override", scheme === "dark" ? 0 : 1);
    }, scheme);
  }

  clipboard() {
    return this.inBrowserWindow(() => navigator.clipboard.readText());
  }

  async inBrowserWindow(script, argument) {
    const { result } = await this.browser.connection.send("script.evaluate", {
      expression: `(${script})(${JSON.stringify(argument)})`,
      target: { context: this.#window },
      awaitPromise: true,
    });
    if (result.type === "exception") throw new Error(result.exceptionDetails.text);
    return result.result.value;
  }
}
