// The service worker's end of offscreen.js. An extension's own messages cannot carry a stream, but a client's can.

Object.assign(globalThis, { fetchOffscreen });

/**
 * Called from Rust, once the document is open.
 * @param {Request} request
 * @param {Uint8Array | undefined} body
 */
async function fetchOffscreen({ url, method, headers, cache, credentials, redirect, referrerPolicy, signal }, body) {
  // @ts-expect-error -- the types are those of a page, and this is a service worker.
  const clients = await self.clients.matchAll({ includeUncontrolled: true });
  const address = `${location.origin}/offscreen.html`;
  const page = clients.find((/** @type {{ url: string }} */ client) => client.url === address);
  if (!page) throw new Error("The browser closed Speclens's hidden page.");
  signal.throwIfAborted();

  const { port1: port, port2: theirs } = new MessageChannel();
  const init = { method, headers: [...headers], body, cache, credentials, redirect, referrerPolicy };
  page.postMessage({ url, init }, [theirs]);
  signal.addEventListener("abort", () => port.postMessage("abort"));
  const { data } = await new Promise((resolve) => (port.onmessage = resolve));
  if (data.error) throw new Error(data.error);
  return data;
}
