import { setTimeout as sleep } from "node:timers/promises";

export const TIMEOUT_MS = Number(process.env.SPECLENS_TIMEOUT_MS || 30_000);
const POLL_MS = 25;

/**
 * Calls `probe` until it gives something truthy, and returns that. A throw counts as "not yet", so it outlasts a
 * navigation, which Puppeteer's own waits do not always do.
 */
export async function until(probe, what = String(probe), timeout = TIMEOUT_MS) {
  const deadline = Date.now() + timeout;
  let cause;
  do {
    try {
      const value = await probe();
      if (value) return value;
      cause = undefined;
    } catch (error) {
      cause = error;
    }
    await sleep(POLL_MS);
  } while (Date.now() < deadline);
  throw new Error(`Timed out waiting for ${what}${cause ? `: ${cause.message}` : ""}`, { cause });
}
