// A day's work on real frameworks, from their docs pages: sign in, create, read back.

import assert from "node:assert/strict";
import { X509Certificate } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";

import { action, answerPrompt, card, part, save } from "./auth/steps.js";
import { needsPython, startExpressApp, startPythonApp } from "./frameworks/apps.js";
import { takeOffer, waitForSpeclens } from "./frameworks/steps.js";
import { acceptCertificateAt, makeCertificate } from "./network/certificates.js";
import { click, clickToLeave, eachBrowser, fill, until, waitForText } from "./support/index.js";
import { body, folderWith, openOperation, specOf } from "./try-it.support.js";

/** Sends an open operation's request, waits for `status`, and gives the body. */
async function execute(page, label, status, text) {
  const at = (selector) => `[data-operation="${label}"] ${selector}`;
  if (text) await fill(page, at(part("request-body")), text);
  await click(page, at(action("execute")));
  await waitForText(page, at(part("response-status")), status);
  return waitForText(page, at(part("response-body")), /./);
}

async function readBack(page, label) {
  await openOperation(page, label);
  return JSON.parse(await execute(page, label, "200"));
}

eachBrowser("real frameworks", (session) => {
  test("FastAPI under a prefix, with a password login and a key", needsPython, async (context) => {
    const origin = await startPythonApp(context, "fastapi_app");
    const page = await session.open(`${origin}/api/v2/docs#/default/add_note_notes_post`);
    await until(() => page.$(".opblock.is-open"), "Swagger UI");
    await session.screenshot(page, "fastapi-docs");
    await takeOffer(page);

    await click(page, `[data-operation="POST /notes"] ${action("authorize-operation")}`);
    await fill(page, card("OAuth2PasswordBearer", part("username")), "ada");
    await fill(page, card("OAuth2PasswordBearer", part("password")), "lovelace");
    await click(page, action("sign-in"));
    await waitForText(page, part("held"), "Signed in");
    await save(page, { APIKeyHeader: "blue" });
    await execute(page, "POST /notes", "201", '{"text": "Buy tea"}');
    await session.screenshot(page, "fastapi");
    assert.deepEqual(await readBack(page, "GET /notes"), [{ text: "Buy tea" }]);
  });

  for (const scheme of ["http", "https"]) {
    test(`Django REST framework with a session login and CSRF, over ${scheme}`, needsPython, async (context) => {
      const tls = scheme === "https" ? makeCertificate(session, "django") : undefined;
      const environment = { DATABASE: join(await folderWith(context), "db.sqlite3") };
      const origin = await startPythonApp(context, "django_app", { environment, tls });
      if (tls)
        await acceptCertificateAt(
          session,
          `${origin}/api/groups/?format=json`,
          new X509Certificate(await readFile(tls.cert)),
        );
      const page = await session.open(`${origin}/api-auth/login/?next=/api/schema/swagger-ui/`);
      await fill(page, "[name=username]", "ada");
      await fill(page, "[name=password]", "lovelace");
      await clickToLeave(page, "[type=submit]");
      await until(() => page.$(".opblock"), "Swagger UI");
      await takeOffer(page);

      await until(
        () => page.$('[data-operation="POST /api/groups/"] .sl-lock[data-state="met"]'),
        "the cookie to count",
      );
      const create = await openOperation(page, "POST /api/groups/");
      assert.match(await execute(page, "POST /api/groups/", "403", '{"name": "Readers"}'), /CSRF Failed/);
      await session.screenshot(page, "django-csrf");
      await create.press("enable-csrf");
      await answerPrompt(session, origin);
      await page.bringToFront();
      await until(async () => !(await page.$(action("enable-csrf"))), "the setting");
      await execute(page, "POST /api/groups/", "201");
      assert.deepEqual(await readBack(page, "GET /api/groups/"), [{ id: 1, name: "Readers" }]);
    });
  }

  test("Express behind Helmet, with its spec in the page and no security scheme", async (context) => {
    const note = { requestBody: body("application/json", { type: "object" }) };
    const spec = specOf({ "POST /login": {}, "POST /notes": note, "GET /notes": {} }, { openapi: "3.0.3" });
    const origin = await startExpressApp(context, spec);
    const page = await session.open(`${origin}/docs/`);
    await until(() => page.$(".opblock"), "Swagger UI");
    await takeOffer(page);

    const login = await openOperation(page, "POST /login");
    await execute(page, "POST /login", "200");
    await login.press("use-token");
    await waitForText(page, part("authorized"), "All operations");
    await openOperation(page, "POST /notes");
    await execute(page, "POST /notes", "201", '{"text": "Buy tea"}');

    spec.info.title = "Edited";
    await page.evaluate(() => void setTimeout(() => location.reload()));
    await waitForText(page, "h1", "Edited");
    await waitForSpeclens(page);
    await until(() => page.$eval(part("request-body"), (editor) => editor.value.includes("Buy tea")), "the typed body");
    await waitForText(page, `[data-operation="POST /notes"] ${part("response-status")}`, "201");
    assert.deepEqual(await readBack(page, "GET /notes"), [{ text: "Buy tea" }]);
  });
});
