// The way from a spec's page to the viewer page, which a page may not name itself. The address holds no URL: only an
// unguessable ID that the background gave to this tab a moment ago.

const address = await chrome.runtime.sendMessage({ arrive: location.hash.slice(1) });
if (address) location.replace(address);
else document.body.textContent = "This address has expired. Open the API description again.";

export {};
