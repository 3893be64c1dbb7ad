// What a user does in and around the Authorize dialog.

import { click, clickToClose, fill, spec, textOf, until, waitForText } from "../support/index.js";

export const action = (name) => `[data-action="${name}"]`;
export const part = (name) => `[data-part="${name}"]`;
export const card = (scheme, inside = "") => `[data-scheme="${scheme}"] ${inside}`;
export const operation = (name, inside = "") => `[data-operation="GET /api/${name}"] ${inside}`;

/** A spec with these schemes, and an operation `GET /api/NAME` for each entry of `security`. */
export function securedSpec(securitySchemes, security, fields = {}) {
  const path = ([name, security]) => [
    `/api/${name}`,
    { get: { operationId: name, tags: ["api"], security, responses: { 200: { description: "OK" } } } },
  ];
  const paths = Object.fromEntries(Object.entries(security).map(path));
  return spec({ openapi: "3.2.0", paths, components: { securitySchemes }, ...fields });
}

/** Opens a spec under a name that keeps it in its own page in both browsers. */
export function openInPage(session, source, folder, options = {}) {
  return session.openSpec(source, { path: `/${folder}/openapi.json`, ...options });
}

/** Opens the operation if need be, presses Execute, and gives the request that `server` receives. */
export async function send(page, server, name, meanwhile = () => {}) {
  await page.bringToFront();
  await expand(page, name);
  const request = await server.nextRequest(`/api/${name}`, async () => {
    await click(page, operation(name, action("execute")));
    await meanwhile();
  });
  await waitForText(page, operation(name, part("response-status")), "200");
  return request;
}

export async function expand(page, name) {
  const toggle = operation(name, "h3 > button");
  const isOpen = await until(() => page.$eval(toggle, (button) => button.getAttribute("aria-expanded")), toggle);
  if (isOpen === "false") await click(page, toggle);
}

/** Types a value for each scheme into the open dialog, and saves. */
export async function save(page, values = {}) {
  for (const [scheme, value] of Object.entries(values)) await fill(page, `[data-credential="${scheme}"]`, value);
  await click(page, action("save-credentials"));
  await until(async () => !(await page.$("dialog[open]")), "the dialog to close");
}

export function waitForLock(page, name, state) {
  return until(() => page.$(operation(name, `.sl-lock[data-state="${state}"]`)), `${name} to be ${state}`);
}

export async function chooseFlow(page, scheme, label) {
  const tabs = card(scheme, '[role="tab"]');
  await waitForText(page, tabs, label);
  await until(async () => !(await textOf(page, card(scheme))).includes("Asking the provider"), "discovery to end");
  const labels = await page.$$eval(tabs, (all) => all.map((tab) => tab.textContent));
  await click(page, `${tabs}:nth-of-type(${labels.indexOf(label) + 1})`);
  await waitForText(page, `${tabs}[aria-selected="true"]`, label);
}

/** Answers the extension's prompt, which must say `words`. */
export async function answerPrompt(session, words, answer = "grant-spec") {
  const prompt = await session.findPage("grant.html");
  await waitForText(prompt, "main", words);
  await clickToClose(prompt, action(answer));
}

/** Presses a button of the provider's login page, and waits for the extension to close the window. */
export async function logIn(session, button = "#allow") {
  const login = await session.findPage("/interaction/");
  await clickToClose(login, button);
}

/** Everything in one area of the extension's storage, as text. */
export function stored(session, area) {
  return session.inExtension(async (area) => JSON.stringify(await chrome.storage[area].get()), area);
}
