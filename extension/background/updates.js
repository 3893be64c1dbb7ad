// What an update of the extension means for open viewers in Firefox.

/**
 * Hides the notice of `disconnected.js` for as long as this version of the extension runs.
 * @param {chrome.runtime.MessageSender} sender
 */
export async function markConnected({ tab }) {
  if (tab?.id === undefined) return false;
  const css = ".sl-disconnected, .sl-dialog::before { display: none !important; }";
  await chrome.scripting.insertCSS({ target: { tabId: tab.id }, css });
  return true;
}

// An update closes the extension's own pages, and a pasted spec with them. Chromium waits for them by itself. With a
// listener, Firefox waits until it is restarted or the extension reloads.
if (location.protocol === "moz-extension:") {
  chrome.runtime.onUpdateAvailable.addListener(async () => {
    const pages = await chrome.runtime.getContexts({ contextTypes: ["TAB"] });
    if (pages.length === 0) chrome.runtime.reload();
  });
}
