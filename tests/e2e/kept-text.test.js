import { test } from "node:test";

import { currentUrl, eachBrowser, spec, until, waitForText, waitForViewer } from "./support/index.js";

const HOUR = 3_600_000;

eachBrowser("text that has no URL", (session) => {
  let clock = Date.now();

  /** Opening a file clears out older ones. This does so an hour on, with tabs as Chromium 150 reports them. */
  async function dropLater(title, hiddenTab = {}) {
    const page = await session.openExtensionPage("viewer.html");
    await waitForText(page, "h1", "Open");
    await page.evaluate(
      (text, hiddenTab, now) => {
        const query = chrome.tabs.query.bind(chrome.tabs);
        const hide = (tab) => ({ id: tab.id, status: "complete", discarded: false, ...hiddenTab });
        chrome.tabs.query = async (filter) => (await query(filter)).map(hide);
        Date.now = () => now;
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "pasted"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      },
      JSON.stringify(spec({ info: { title, version: "1" } })),
      hiddenTab,
      (clock += HOUR),
    );
    await until(async () => (await page.title()) === title, title);
    return page;
  }

  const reopen = (address) => session.openExtensionPage(address.slice(session.extensionUrl("").length));

  test("is kept while its tab is open, though the browser hides the tab's URL, and no longer", async () => {
    const first = await dropLater("First");
    const address = await currentUrl(first);
    await dropLater("Second");
    await session.reload(first);
    await waitForViewer(first);

    await first.close();
    await dropLater("Third");
    await waitForText(await reopen(address), '[data-part="load-error"]', "kept only while a tab shows it");
  });

  test("is kept while a discarded tab may be its own", async () => {
    const first = await dropLater("First");
    const address = await currentUrl(first);
    await first.close();
    await dropLater("Second", { discarded: true });
    await waitForViewer(await reopen(address));
  });
});
