// The browser half of `cargo xtask run`: run.js BROWSER [URL or file].

import { once } from "node:events";
import { basename, dirname, join } from "node:path";

import { startExample } from "../../example/server.js";
import { installExtension, launch, ROOT, VIEWPORT } from "../../tests/e2e/support/launch.js";
import { settle, waitForViewer } from "../../tests/e2e/support/page.js";
import { Server } from "../../tests/e2e/support/server.js";

const [name, target] = process.argv.slice(2);
const headless = process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;

let source, browser;
try {
  source = await serve(target);
  browser = await launch(name, {
    headless,
    defaultViewport: headless ? VIEWPORT : null,
    // A screenshot of a local spec needs no network.
    loopbackOnly: headless && /^(127\.0\.0\.1|localhost)$/.test(new URL(source.url).hostname),
  });
  await installExtension(browser, name);
  const [page] = await browser.pages();
  // The navigation never ends when the tab moves on to the extension's viewer page.
  const navigation = page.goto(source.url, { timeout: 0 }).then(() => new Promise(() => {}));
  const failure = Promise.race([navigation, waitForViewer(page)]).catch((error) => error);
  await (headless ? photograph(page, await failure) : leaveOpen());
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await browser?.close();
  await source?.stop();
  process.exit();
}

async function serve(target) {
  if (!target) return startExample();
  if (/^https?:\/\//i.test(target)) return { url: target, stop() {} };
  // Browsers keep extensions from file:// unless the user allows it. The whole folder is served, for relative `$ref`s.
  const server = await Server.start();
  return { url: server.folder("/", dirname(target)) + encodeURIComponent(basename(target)), stop: () => server.stop() };
}

async function photograph(page, failure) {
  const path = join(ROOT, "dist", "screenshot.png");
  await page.bringToFront();
  await settle(page);
  await page.screenshot({ path });
  console.log(`There is no display, so the browser ran headless. A screenshot of ${source.url} is at ${path}`);
  if (failure) throw new Error(`No reference was shown. ${failure.message}`);
}

async function leaveOpen() {
  console.log(`Speclens is open on ${source.url}\nClose the browser or press Ctrl+C to stop.`);
  await once(browser.process(), "exit");
}
