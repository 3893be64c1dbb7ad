// Chromium's record of what moved on screen.

/** Records layout shifts in every document that `page` loads from now on. */
export function recordShifts(page) {
  return page.evaluateOnNewDocument(() => {
    const describe = ({ node, previousRect, currentRect }) => {
      const element = node instanceof Element ? node : node?.parentElement;
      const tag = element?.cloneNode(false).outerHTML.slice(0, 160);
      const distance = `${Math.round(currentRect.x - previousRect.x)}, ${Math.round(currentRect.y - previousRect.y)}`;
      return { element, text: `${tag} (${node?.textContent.slice(0, 30)}) moved by ${distance} pixels` };
    };
    const shifts = [];
    const add = (entries) => shifts.push(...entries.flatMap(({ sources }) => sources.map(describe)));
    const observer = new PerformanceObserver((list) => add(list.getEntries()));
    observer.observe({ type: "layout-shift", buffered: true });
    window.takeShifts = async (except) => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
      add(observer.takeRecords());
      const isExcused = ({ element }) => except && element?.closest(except);
      return shifts
        .splice(0)
        .filter((shift) => !isExcused(shift))
        .map(({ text }) => text);
    };
  });
}

/**
 * Describes each shift since the last call, but for those inside the selector `except`. Call it after an input too, to
 * set aside what the user asked for: the browser's own `hadRecentInput` goes by the clock, so it would excuse a late
 * shift or blame a slow machine.
 */
export function takeShifts(page, { except } = {}) {
  return page.evaluate((except) => window.takeShifts(except), except);
}
