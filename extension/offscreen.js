// Makes a request for the service worker. `crates/background/src/network/offscreen.rs` says why.

navigator.serviceWorker.onmessage = async ({ data: { url, init }, ports: [port] }) => {
  const controller = new AbortController();
  port.onmessage = () => controller.abort();
  try {
    const { type, status, statusText, headers, body } = await fetch(url, { ...init, signal: controller.signal });
    port.postMessage({ type, status, statusText, headers: [...headers], body }, body ? [body] : []);
  } catch (error) {
    port.postMessage({ error: String(error) });
  }
};
