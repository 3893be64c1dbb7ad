import assert from "node:assert/strict";
import { test } from "node:test";

import { click, eachBrowser, spec, until, waitForText, waitForViewer } from "./support/index.js";

const PLAIN = { "content-type": "text/plain" };
const yaml = (title) => `openapi: 3.1.0\ninfo:\n  title: ${title}\n  version: "1"\npaths: {}\n`;
const json = (title) => JSON.stringify(spec({ info: { title, version: "1" } }));

/** Each is a title, its bytes, and what Problems says of them. */
const TITLES = [
  ["Café – the owner’s", "436166c3a920e2809320746865206f776e65729273", /mixes encodings.*Windows-1252/],
  ["Café crème", "436166e9206372e86d65", /read as Windows-1252/],
  ["宠物商店接口", "b3e8ceefc9ccb5eabdd3bfda", /read as GBK/],
  ["반려동물 가게", "b9ddb7c1b5bfb9b020b0a1b0d4", /read as EUC-KR/],
  ["ペットの一覧", "83798362836782cc88ea9797", /read as Shift_JIS/],
  ["寵物商店介面", "c364aaabb0d3a9b1a4b6adb1", /read as Big5/],
  ["Магазин животных", "cce0e3e0e7e8ed20e6e8e2eef2edfbf5", /read as Windows-1251/],
];

function saved(template, hex) {
  const [before, after] = template("TITLE").split("TITLE");
  return Buffer.concat([Buffer.from(before), Buffer.from(hex, "hex"), Buffer.from(after)]);
}

async function assertOneProblem(page, expected) {
  await waitForText(page, '[data-part="problems"] li', expected);
  assert.equal((await page.$$('[data-part="problems"] li')).length, 1);
}

eachBrowser("files as they were saved", (session) => {
  let count = 0;
  const serve = (body) => session.server.route(`/file-${++count}`, { body, headers: PLAIN });
  const enter = (url) => session.openExtensionPage(`viewer.html?url=${encodeURIComponent(url)}`);

  async function drop(bytes) {
    const page = await session.openExtensionPage("viewer.html");
    await waitForText(page, "h1", "Open");
    await page.evaluate(
      (bytes) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], "dropped"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      },
      [...bytes],
    );
    return page;
  }

  const routes = {
    "as text/plain": (hex) => session.openViewer(serve(saved(yaml, hex))),
    "at an entered URL": (hex) => enter(serve(saved(yaml, hex))),
    dropped: (hex) => drop(saved(yaml, hex)),
  };
  for (const [name, open] of Object.entries(routes)) {
    test(`a file that is not UTF-8 keeps its characters and names its encoding, ${name}`, async () => {
      for (const [title, hex, warning] of TITLES) {
        const page = await open(hex);
        await assertOneProblem(page, warning);
        assert.equal(await page.title(), title);
        await page.close();
      }
    });
  }

  test("so does one that is served as YAML or JSON, or moves to the viewer page", async () => {
    const [title, hex, warning] = TITLES[2];
    for (const [template, headers] of [
      [yaml, { "content-type": "application/yaml" }],
      [json, { "content-type": "application/json" }],
      [json, { "content-type": "application/json; charset=gb2312" }],
      [yaml, { ...PLAIN, "content-security-policy": "sandbox" }],
    ]) {
      const page = await session.openSpec(saved(template, hex), { path: `/typed-${++count}`, headers });
      await assertOneProblem(page, warning);
      assert.equal(await page.title(), title);
    }
  });

  test("so does one that is reached by a redirect", async () => {
    const [title, hex, warning] = TITLES[3];
    const location = serve(saved(yaml, hex));
    const page = await enter(session.server.route("/moved", { status: 302, headers: { location } }));
    await assertOneProblem(page, warning);
    assert.equal(await page.title(), title);
  });

  test("so does each file that a spec refers to", async () => {
    const pathItem = (summary) => `get:\n  summary: ${summary}\n`;
    const paths = TITLES.map(([, hex], index) => [`/${index}`, { $ref: serve(saved(pathItem, hex)) }]);
    const page = await session.openSpec(spec({ paths: Object.fromEntries(paths) }));
    for (const [index, [title, , warning]] of TITLES.entries()) {
      await waitForText(page, `[data-operation="GET /${index}"]`, title);
      await waitForText(page, '[data-part="problems"] li', warning);
    }
  });

  const fenced = (language, text) => `\`\`\`${language}\n${text}\n\`\`\`\n`;
  const COPIED = [
    [yaml("Café").replace(" ", "\u00a0"), /no-break space.*line 1/],
    [yaml("Café").replaceAll("  ", "\u00a0\u00a0"), /no-break space.*line 3/],
    [json("Café").replaceAll('":', '":\u00a0').replace("{", "{\n\u00a0"), /no-break space.*line 2/],
    [fenced("yaml", yaml("Café")), /Markdown code fence.*line 1/],
    [`Here it is:\n\n${fenced("json", json("Café"))}`, /Markdown code fence.*line 3/],
    [json("Café").replace(/}$/, ',"x-limit":-Infinity}'), /JSON has no -Infinity/],
  ];

  test("no-break spaces, a Markdown fence and Infinity are read as meant, with a warning", async () => {
    for (const [text, warning] of COPIED) {
      const page = await session.openViewer(serve(text));
      await assertOneProblem(page, warning);
      assert.equal(await page.title(), "Café");
      await page.close();
    }
  });

  test("a syntax error inside a fence is shown on its own line", async () => {
    const page = await session.openViewer(serve(fenced("yaml", yaml("a: b"))), { state: "error" });
    await waitForText(page, '[role="alert"]', /^Line 4, .*quote text/);
    await click(page, '[data-action="raw"]');
    await waitForText(page, '[data-part="raw"] .sl-marked', "title: a: b");
  });

  test("a guide that quotes a spec stays text, and says why when it is opened on purpose", async () => {
    const guide = `# Guide\n\n${"Start with a file like this one. ".repeat(9)}\n\n${fenced("yaml", yaml("Quoted"))}`;
    const page = await session.open(serve(guide));
    await until(() => page.$eval("body > pre", (text) => text.checkVisibility()), "the text");
    const dropped = await drop(Buffer.from(guide));
    await waitForText(dropped, '[data-part="load-error"]', "It is Markdown");
    await waitForViewer(dropped, "error");
  });
});
