import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

import { assertAccessible, click, eachBrowser, endless, textOf, until, waitForText } from "./support/index.js";
import { BYTES, IN_PAGE, STRING, openOperation, specOf } from "./try-it.support.js";

const typed = (type, body, headers = {}) => ({ body, headers: { "content-type": type, ...headers } });

/** A tenth of a second of silence. */
function wave() {
  const head = "52494646440300005741564566 6d7420100000000100010040 1f0000401f0000010008006461746120030000";
  return Buffer.concat([Buffer.from(head.replaceAll(" ", ""), "hex"), Buffer.alloc(800, 128)]);
}

eachBrowser("responses", (session) => {
  /** Gives the operation, and a function that sends it and has the server answer with `reply`. */
  async function open(content, headers) {
    const document = specOf({ "GET /reply": { responses: { 200: { description: "OK", content } } } });
    const page = await session.openSpec(document, { path: IN_PAGE, headers });
    const operation = await openOperation(page, "GET /reply");
    const answer = (reply) => {
      session.server.route("/reply", reply);
      return session.server.nextRequest("/reply", operation.execute);
    };
    return { page, operation, answer, shown: operation.part("response-body") };
  }

  test("text is shown exactly, checked against the spec, and never run", async () => {
    const schema = { properties: { id: { type: "integer" }, name: STRING } };
    const { page, operation, answer, shown } = await open({ "application/json": { schema } });

    const exact = '{"id":9007199254740993,"price":1.10}';
    await answer(typed("application/json", exact, { "x-hidden-from-cors": "seen", "set-cookie": "a=1" }));
    assert.equal(await waitForText(page, shown, "price"), '{\n  "id": 9007199254740993,\n  "price": 1.10\n}');
    assert.equal(await textOf(page, operation.part("response-status")), "200");
    assert.equal(await textOf(page, operation.part("response-size")), "36 B");
    assert.match(await textOf(page, operation.part("response-duration")), /^\d+ ms$/);
    assert.match(await textOf(page, operation.part("response-headers")), /x-hidden-from-corsseen/);
    assert.match(await textOf(page, operation.part("response-headers")), /set-cookiea=1/);
    assert.equal(await page.$eval(operation.part("response-matches"), (it) => it.hidden), false);
    await click(page, operation.at('.sl-reply [role="tab"]:last-child'));
    assert.equal(await textOf(page, shown), exact);

    await answer({ body: { name: 5 } });
    await waitForText(page, operation.part("response-findings"), '"name" must be a string');
    await session.inBothSchemes(page, () => assertAccessible(page, operation.at(".sl-try")));
    await answer({ ...typed("text/plain; charset=shift_jis", Buffer.from([0x93, 0xfa, 0x96, 0x7b])), status: 418 });
    await waitForText(page, shown, "日本");
    await waitForText(page, operation.part("response-findings"), "Status 418 is undocumented");

    for (const type of ["text/html", "image/svg+xml"]) {
      await answer(typed(type, `<svg xmlns="http://www.w3.org/2000/svg" id="${type}"><image href="/ran"/></svg>`));
      await waitForText(page, shown, `id="${type}"`);
      assert.equal(await page.$(`${shown} :is(svg, img, iframe)`), null);
    }
    assert.deepEqual(session.server.requestsTo("/ran"), []);

    session.server.route("/landed", { body: "here" });
    await answer({ status: 302, headers: { location: "/landed" } });
    await waitForText(page, operation.part("response-redirects"), /302.*\/landed/);
    await answer((_, response) => void response.destroy());
    await waitForText(page, operation.part("response-failure"), /\w+/);
    assert.equal(await page.$(operation.part("response-status")), null);
  });

  test("media is previewed, and files and long bodies are saved whole", async () => {
    const { page, operation, answer, shown } = await open({}, { "content-security-policy": "default-src 'none'" });
    await answer(typed("image/png", await readFile(new URL("../../icons/icon-48.png", import.meta.url))));
    await until(() => page.$eval(`${shown} img`, (image) => image.naturalWidth === 48), "the image");
    await answer(typed("audio/wav", wave()));
    await until(() => page.$eval(`${shown} audio`, (audio) => audio.duration > 0), "the sound");

    await answer(
      typed("application/zip", BYTES, { "content-disposition": "attachment; filename*=UTF-8''caf%C3%A9.zip" }),
    );
    await waitForText(page, shown, "café.zip");
    assert.deepEqual(await session.download(() => operation.press("save-response")), { name: "café.zip", body: BYTES });

    const long = JSON.stringify(Array.from({ length: 100_000 }, (_, id) => ({ id, text: "x".repeat(80) })));
    await answer(typed("application/json", long));
    await waitForText(page, shown, '"id": 1,');
    assert.ok((await page.$$eval(`${shown} *`, (all) => all.length)) < 1000, "only what is in view is drawn");
    const saved = await session.download(() => operation.press("save-response"));
    assert.ok(saved.name === "reply.json" && saved.body.equals(Buffer.from(long)));
  });

  test(
    "a response without end is stopped at the limit, and what came is kept",
    { skip: session.name === "firefox" && "Firefox takes a minute to pass so much on" },
    async () => {
      const { page, operation, answer, shown } = await open({});
      await answer((_, response) => void endless(response.writeHead(200, { "content-type": "application/zip" })));
      await until(() => page.$(operation.part("response-failure")), "the limit", 120_000);
      await waitForText(page, operation.part("response-failure"), "larger than the limit of 256 MB");
      await waitForText(page, shown, /25\d(\.\d)? MB/);
    },
  );

  test("streams show as they come, can be cancelled, and start afresh", async () => {
    const { page, operation, answer, shown } = await open({ "application/x-ndjson": { schema: { type: "integer" } } });
    const stream = async (type) => {
      let opened;
      await answer((_, response) => void (opened = response.writeHead(200, { "content-type": type })));
      return opened;
    };

    const events = await stream("text/event-stream");
    events.write("event: tick\ndata: one\n\ndata: t");
    await waitForText(page, shown, "tick\none");
    events.write("wo\n\n");
    await waitForText(page, shown, "two");
    await assertAccessible(page, operation.at(".sl-try"));
    await Promise.all([once(events, "close"), operation.press("cancel")]);
    await waitForText(page, operation.part("response-progress"), "cancelled");
    assert.equal(await textOf(page, shown), "tick\none\ntwo\n");

    const replaced = await stream("text/event-stream");
    replaced.write("data: three\n\n");
    assert.equal(await waitForText(page, shown, "three"), "three\n");
    const [lines] = await Promise.all([stream("application/x-ndjson"), once(replaced, "close")]);
    lines.write('1\n"2"\n');
    await waitForText(page, operation.part("response-findings"), "Item 2");
    lines.end(Array.from({ length: 2000 }, (_, index) => index + 3).join("\n"));
    assert.equal((await waitForText(page, shown, "2002")).trim().split("\n").length, 500);
  });
});
