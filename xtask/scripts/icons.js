// Draws the PNG icons from icons/icon.svg. The PNGs are committed, so that a build needs no browser.

import { readFile } from "node:fs/promises";
import { join } from "node:path";

import { launch, ROOT } from "../../tests/e2e/support/launch.js";

const icon = await readFile(join(ROOT, "icons/icon.svg"), "utf8");
const dot = '<circle cx="100" cy="28" r="24" fill="#22c55e" stroke="#fff" stroke-width="8"/>';
const variants = [
  { name: "icon", svg: icon, sizes: [16, 32, 48, 128] },
  { name: "active", svg: icon.replace("</svg>", `${dot}</svg>`), sizes: [16, 32] },
];

const browser = await launch("chrome");
const page = await browser.newPage();
for (const { name, svg, sizes } of variants) {
  await page.setContent(`<body style="margin: 0">${svg}</body>`);
  for (const size of sizes) {
    await page.setViewport({ width: size, height: size });
    await page.screenshot({ path: join(ROOT, `icons/${name}-${size}.png`), omitBackground: true });
  }
}
await browser.close();
