import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";

import { ask, openOnViewerPage, send } from "./background.js";
import { click, clickToClose, currentUrl, eachBrowser, spec, until, waitForText } from "./support/index.js";

eachBrowser("sending and grants", (session) => {
  const open = (path, headers) => openOnViewerPage(session, path, headers);

  async function answer(action, origin) {
    const prompt = await session.findPage("grant.html");
    await waitForText(prompt, '[data-part="grant-origin"]', origin);
    if (action === "close") await prompt.close();
    else await clickToClose(prompt, `[data-action="${action}"]`);
  }

  test("headers that pages may not set reach their own request only, and their rules are removed", async () => {
    const page = await open("/headers.json", { "set-cookie": "login=1" });
    const waiting = [];
    const url = session.server.route("/both", async () => {
      await new Promise((resolve) => waiting.push(resolve) === 2 && waiting.forEach((release) => release()));
      return { status: 201, body: "made", headers: { "set-cookie": ["a=1; Path=/x", "b=2; Path=/x"], "x-own": "yes" } };
    });
    const headers = { Cookie: "own=2", "User-Agent": "mine", Referer: "http://r.example/", "X-Name": "é", TE: "x" };
    const [first] = await Promise.all([
      send(page, url, { method: "POST", body: "first", headers }),
      send(page, url, { method: "POST", body: "second" }),
    ]);
    const received = (body) => session.server.requestsTo("/both").find((request) => String(request.body) === body);
    const seen = ({ url, headers: it }) => [url, it.cookie, it.referer, it.origin, it["content-type"], it.te];
    const [none, own] = [undefined, received("first").headers];
    assert.deepEqual(seen(received("first")), ["/both", "login=1; own=2", headers.Referer, none, none, none]);
    assert.deepEqual(seen(received("second")), ["/both", "login=1", none, none, none, none]);
    assert.deepEqual([own["user-agent"], Buffer.from(own["x-name"], "latin1").toString()], ["mine", "é"]);
    assert.match(received("second").headers["user-agent"], /^Mozilla/);

    assert.deepEqual(
      [first.status, first.status_text, first.body, first.unsent_headers],
      [201, "Created", "made", ["TE"]],
    );
    const values = (wanted) => first.headers.filter(([name]) => name === wanted).map(([, value]) => value);
    assert.deepEqual([values("set-cookie"), values("x-own")], [["a=1; Path=/x", "b=2; Path=/x"], ["yes"]]);
    await until(() => page.evaluate(async () => (await chrome.declarativeNetRequest.getSessionRules()).length === 0));

    await send(page, session.server.route("/part", { body: "{}" }), { purpose: "Document" });
    assert.equal(session.server.requestsTo("/part")[0].headers.origin, undefined);
  });

  test("a stream arrives as it comes, hanging up ends it, and a failure names its cause", async () => {
    const page = await open();
    await session.stopBackground();
    let closed;
    const events = session.server.route("/events", (_request, response) => {
      response.writeHead(200, { "content-type": "text/event-stream" }).write("data: 1\n\n");
      closed = once(response, "close");
    });
    assert.equal((await send(page, events, { stopAfter: "data: 1" })).status, 200);
    await closed;

    const failure = async (url, request) => (await send(page, url, request)).failure.Other;
    const reset = session.server.route("/reset", (_request, response) => void response.destroy());
    assert.match(await failure(reset), /closed the connection/);
    assert.match(
      await failure(session.server.route("/loop", { status: 302, headers: { location: "/loop" } })),
      /20 times/,
    );
    assert.match(await failure(events, { body: "x" }), /cannot send a body with GET/);
    assert.match(await failure(events, { headers: { "X-A": "1\r\nX-B: 2" } }), /does not allow/);
    assert.match(await failure("file:///spec.yaml", { purpose: "Document" }), /Only a local spec/);

    const challenge = { status: 401, headers: { "www-authenticate": 'Basic realm="x"' } };
    assert.equal((await send(page, session.server.route("/basic", challenge))).status, 401);
  });

  test("another origin needs a grant, which holds for one spec or its site until it is revoked", async () => {
    const other = await session.startServer();
    const url = other.route("/api", { body: "reached" });
    const refusal = { NotGranted: other.origin };
    const [first, second] = [await open("/first.json", { "set-cookie": "login=1" }), await open("/second.json")];
    const read = (page) => send(page, url, { purpose: "Document" });

    assert.deepEqual((await read(first)).failure, refusal);
    for (const action of ["deny", "close"]) {
      const [{ failure }] = await Promise.all([send(first, url), answer(action, other.origin)]);
      assert.deepEqual(failure, refusal);
    }
    assert.deepEqual(other.requests, []);

    const both = await Promise.all([send(first, url), send(first, url), answer("grant-spec", other.origin)]);
    assert.deepEqual([both[0].body, both[1].body], ["reached", "reached"]);
    // Cookies ignore the port, so the browser has one for this origin too.
    await send(first, url, { with_credentials: true });
    assert.deepEqual(
      other.requests.map(({ headers }) => headers.cookie),
      [undefined, undefined, "login=1"],
    );

    const claim = { spec: session.server.url("/first.json"), sender: { url: await currentUrl(first) } };
    assert.deepEqual((await send(second, url, { purpose: "Document", ...claim })).failure, refusal);
    for (const message of ["List", { Answer: { id: "1", answer: "Site" } }]) {
      assert.match((await ask(second, { Grant: message })).Err, /Only Speclens's own pages/);
    }
    await ask(first, { Viewer: { WriteRecord: { name: "note", value: 1 } } });
    const note = { Viewer: { ReadRecord: { name: "note", ...claim } } };
    assert.deepEqual([await ask(first, note), await ask(second, note)], [{ Ok: 1 }, { Ok: null }]);

    await Promise.all([send(second, url), answer("grant-site", other.origin)]);
    await session.stopBackground();
    const third = await open();
    assert.equal((await read(third)).body, "reached");
    const options = await session.openExtensionPage("options.html");
    for (const grant of (await ask(options, { Grant: "List" })).Ok) await ask(options, { Grant: { Revoke: grant } });
    assert.deepEqual([(await read(first)).failure, (await read(third)).failure], [refusal, refusal]);
  });

  test("redirects obey grants, and credentials stay behind", async () => {
    const other = await session.startServer();
    const page = await open("/redirects.json", { "set-cookie": "login=1" });
    const redirect = (server, path, location) => server.route(path, { status: 307, headers: { location } });
    const back = session.server.route("/back", { body: "done" });
    redirect(session.server, "/near", redirect(other, "/far", back));
    const start = redirect(session.server, "/start", "/near");
    const headers = { Authorization: "Bearer 1", Cookie: "own=2", "X-Key": "3", "X-Plain": "4" };
    const request = { method: "PUT", body: "data", headers };

    const [denied] = await Promise.all([send(page, start, request), answer("deny", other.origin)]);
    assert.deepEqual([denied.failure, other.requests], [{ NotGranted: other.origin }, []]);

    const [result] = await Promise.all([send(page, start, request), answer("grant-spec", other.origin)]);
    assert.deepEqual([result.url, result.body, result.redirects.length], [back, "done", 3]);
    assert.deepEqual(result.unsent_headers, ["Authorization", "Cookie", "X-Key"]);
    const seen = (server, path) => {
      const { headers, body } = server.requestsTo(path).at(-1);
      return [headers.authorization, headers.cookie, headers["x-key"], headers["x-plain"], String(body)];
    };
    assert.deepEqual(seen(session.server, "/near"), ["Bearer 1", "login=1; own=2", "3", "4", "data"]);
    assert.deepEqual(seen(other, "/far"), [undefined, undefined, undefined, "4", "data"]);
    assert.deepEqual(seen(session.server, "/back"), [undefined, undefined, undefined, "4", "data"]);

    assert.match((await send(page, start, { ...request, purpose: "Token" })).failure.Other, /Secrets are not sent/);
    assert.equal(other.requests.length, 1);
  });

  test("a reference that leads to another origin loads only after a grant", async () => {
    const other = await session.startServer();
    const $ref = other.route("/path.json", { body: { get: { summary: "From afar", responses: {} } } });
    const location = other.route("/behind.json", { body: { get: { summary: "Redirected", responses: {} } } });
    const paths = {
      "/far": { $ref },
      "/near": { $ref: session.server.route("/near.json", { status: 302, headers: { location } }) },
    };
    const page = await session.openSpec(spec({ paths }), { path: "/openapi.json" });
    await waitForText(page, '[data-action="allow-files"]', "Allow");
    assert.deepEqual(other.requests, []);
    await click(page, '[data-action="allow-files"]');
    await answer("grant-spec", other.origin);
    await waitForText(page, '[data-operation="GET /far"]', "From afar");
    await waitForText(page, '[data-operation="GET /near"]', "Redirected");
  });
});
