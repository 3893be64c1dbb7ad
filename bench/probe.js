// Runs in the measured page, before the page's own scripts. It is the same for every viewer.

export function installProbe({ firstScreen, shadowHost }) {
  if (window.probe) return;
  const now = () => performance.timeOrigin + performance.now();
  const nextFrame = () => new Promise(requestAnimationFrame);
  // Asked for during a frame, the next task starts once that frame is painted.
  const nextTask = () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(null);
    });

  const tasks = [];
  if (PerformanceObserver.supportedEntryTypes.includes("longtask")) {
    new PerformanceObserver((list) => tasks.push(...list.getEntries())).observe({ type: "longtask", buffered: true });
  }

  async function waitForFirstScreen() {
    const root = () => (shadowHost ? document.querySelector(shadowHost)?.shadowRoot : document);
    do await nextFrame();
    while (!root()?.querySelector(firstScreen));
    await nextTask();
    return { start: performance.timeOrigin, end: now(), url: location.href, hasFocus: document.hasFocus() };
  }

  /** Waits until there has been no long task for `quietMs`, and gives the longest so far. */
  async function waitForQuiet(quietMs) {
    let seen;
    do {
      seen = tasks.length;
      await new Promise((resolve) => setTimeout(resolve, quietMs));
      await nextFrame();
    } while (seen < tasks.length);
    return Math.max(0, ...tasks.map(({ duration }) => duration));
  }

  /**
   * The time from the next click or key until the result is in the DOM, plus the drawing of one frame. The
   * result is there when `selector` matches or, with `mutation`, when the DOM has changed.
   */
  async function timeNextInput({ selector, mutation }) {
    const next = (type) => new Promise((resolve) => addEventListener(type, resolve, { capture: true, once: true }));
    let hasChanged = false;
    const input = Promise.race([next("click"), next("input")]);
    const { timeStamp } = await Promise.race([next("click"), next("keydown")]);
    new MutationObserver(() => (hasChanged = true)).observe(document.body, { childList: true, subtree: true });
    await input;
    await nextTask();
    while ((selector && !document.querySelector(selector)) || (mutation && !hasChanged)) {
      await new Promise((resolve) => setTimeout(resolve));
    }
    const work = performance.now() - timeStamp;
    await nextFrame();
    const frameStart = performance.now();
    await nextTask();
    return work + performance.now() - frameStart;
  }

  window.probe = { firstScreen: waitForFirstScreen(), waitForQuiet, timeNextInput };
}
