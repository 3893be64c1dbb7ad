// What a user does on the way from a docs page to Speclens.

import { action } from "../auth/steps.js";
import { clickToLeave, currentUrl, until, waitForViewer } from "../support/index.js";

export const OFFER = action("open-in-speclens");

export async function takeOffer(page) {
  await clickToLeave(page, OFFER);
  await waitForSpeclens(page);
}

export async function waitForSpeclens(page) {
  await until(async () => (await currentUrl(page)).includes("/viewer.html?"), "the viewer page");
  await waitForViewer(page);
}
