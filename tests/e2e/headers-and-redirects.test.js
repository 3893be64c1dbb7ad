import assert from "node:assert/strict";
import { test } from "node:test";

import { answerPrompt } from "./auth/steps.js";
import { openOnViewerPage, send } from "./background.js";
import { eachBrowser, waitForText } from "./support/index.js";
import { IN_PAGE, openOperation, parameter, specOf } from "./try-it.support.js";

eachBrowser("typed headers and redirects", (session) => {
  test("a header that the browser would set itself is sent as typed, with any method", async () => {
    const page = await openOnViewerPage(session);
    const url = session.server.route("/typed", { body: "ok" });
    const headers = {
      origin: "https://app.example",
      referer: "https://app.example/page",
      "accept-encoding": "identity",
      "accept-language": "eo",
      "access-control-request-method": "PUT",
      "cache-control": "max-age=5",
      date: "Tue, 06 May 2031 07:08:09 GMT",
      dnt: "1",
      "sec-fetch-site": "cross-site",
      "x-http-method-override": "TRACE",
    };
    for (const method of ["GET", "POST", "PUT", "DELETE", "OPTIONS"]) {
      const { unsent_headers: unsent } = await send(page, url, { method, headers });
      const received = session.server.requestsTo("/typed").at(-1).headers;
      assert.deepEqual(Object.fromEntries(Object.keys(headers).map((name) => [name, received[name]])), headers, method);
      assert.deepEqual(unsent, []);
    }
  });

  test("a redirect that cannot be followed is the response, body included", async () => {
    const page = await openOnViewerPage(session);
    const locations = [undefined, "myapp://done?code=1", "mailto:a@example.com", "data:,text", "http://[bad"];
    for (const [index, location] of locations.entries()) {
      const status = [302, 302, 301, 307, 303][index];
      const headers = { "x-own": "yes", "set-cookie": "a=1; Path=/x", ...(location && { location }) };
      const url = session.server.route(`/dead-end-${index}`, { status, headers, body: "Moved" });
      const result = await send(page, url, { method: "POST", body: "data" });
      const shown = new Map(result.headers);
      assert.deepEqual(
        [
          result.failure,
          result.status,
          result.body,
          shown.get("location"),
          shown.get("x-own"),
          shown.get("set-cookie"),
        ],
        [undefined, status, "Moved", location, "yes", "a=1; Path=/x"],
      );
      assert.equal(session.server.requestsTo(`/dead-end-${index}`).length, 1);
    }
    const created = await send(page, session.server.route("/new", { status: 201, headers: { location: "/pets/1" } }));
    assert.deepEqual(
      created.headers.filter(([name]) => name === "location"),
      [["location", "/pets/1"]],
    );
  });

  test("such a redirect is shown like any response", async () => {
    session.server.route("/done", { status: 302, headers: { location: "myapp://done" }, body: "Back to the app" });
    const page = await session.openSpec(specOf({ "GET /done": {} }), { path: IN_PAGE });
    const operation = await openOperation(page, "GET /done");
    await operation.execute();
    await waitForText(page, operation.part("response-status"), "302");
    await waitForText(page, operation.part("response-body"), "Back to the app");
    await waitForText(page, operation.part("response-headers"), "myapp://done");
  });

  // A rule stands in for HSTS, which needs a host name. Firefox cancels a request that a rule redirects.
  test("a redirect that the browser makes itself needs a grant too", { skip: session.name !== "chrome" }, async () => {
    const other = await session.startServer();
    const page = await openOnViewerPage(session);
    const url = other.route("/upgraded", { body: "reached" });
    const action = { type: "redirect", redirect: { url } };
    const addRules = [{ id: 1, condition: { urlFilter: "/upgrade-me" }, action }];
    await page.evaluate((addRules) => chrome.declarativeNetRequest.updateDynamicRules({ addRules }), addRules);
    const sending = send(page, session.server.url("/upgrade-me"));
    await session.findPage("grant.html");
    assert.deepEqual(other.requests, []);
    await answerPrompt(session, other.origin);
    assert.equal((await sending).body, "reached");
  });

  test("a parameter with a secret's name does not follow a redirect to another origin", async () => {
    const other = await session.startServer();
    session.server.route("/moved", { status: 302, headers: { location: other.route("/far", { body: "done" }) } });
    const values = { "X-Api-Key": "key", "X-OTP": "123", "X-Request-Id": "plain" };
    const names = Object.keys(values);
    const parameters = names.map((name) =>
      parameter("header", name, undefined, { required: true, example: values[name] }),
    );
    const page = await session.openSpec(specOf({ "GET /moved": { parameters } }));
    const operation = await openOperation(page, "GET /moved");
    await operation.execute();
    await answerPrompt(session, other.origin);
    await waitForText(page, operation.at(), "dropped these headers: X-Api-Key, X-OTP.");
    const seen = ({ headers }) => names.map((name) => headers[name.toLowerCase()]);
    assert.deepEqual(session.server.requestsTo("/moved").map(seen), [["key", "123", "plain"]]);
    assert.deepEqual(other.requests.map(seen), [[undefined, undefined, "plain"]]);
  });
});
