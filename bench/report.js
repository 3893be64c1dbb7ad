// Turns samples into Markdown tables of medians, and judges each target.

import { cpus, totalmem } from "node:os";

import { LONGEST_INTERACTION_MS, SHORTEST_LONG_TASK_MS } from "./measures.js";
import { REPEATS } from "./repeats.js";
import { GENERATED, LARGE_SPECS } from "./specs.js";
import { versionOf, VIEWERS } from "./viewers.js";

const FRAME_MS = 1000 / 60;

/** How many times faster than the fastest peer the first screen is to be. */
const FIRST_SCREEN_FACTORS = { petstore: 1.5, kubernetes: 3, stripe: 3, github: 2 };

const INTERACTIONS = {
  open: "Opening the heaviest operation",
  search: "A search keystroke",
  typing: "Typing in a body",
};

const REPEATED = ["swaps", "mounts"];

const TABLES = [
  ["First screen, ms", "load", "firstScreen"],
  ["Peak memory above an empty tab, MB", "load", "memory"],
  ["The same with the service worker's process, MB", "load", "totalMemory"],
  [`Longest task, ms (${SHORTEST_LONG_TASK_MS} means that or less)`, "load", "longestTask"],
  ["First screen on the viewer page (strict CSP), ms", "viewer-page", "firstScreen"],
  ["First screen in Firefox, ms", "firefox", "firstScreen"],
  ...Object.entries(INTERACTIONS).map(([measure, title]) => [
    `${title}, ms (stopped at ${LONGEST_INTERACTION_MS})`,
    measure,
    "time",
  ]),
  ["First screen of a generated spec, ms", "scaling", "firstScreen"],
  ["Peak memory of a generated spec, MB", "scaling", "memory"],
  ["Script time on a page that is no spec, ms", "other-pages", "time"],
  ...REPEATED.flatMap((measure) => [
    [`Resident memory after the first of ${REPEATS} ${measure}, MB`, measure, "first"],
    [`Resident memory after the last of ${REPEATS} ${measure}, MB`, measure, "last"],
  ]),
];

export function report(cases, { viewers, runs }) {
  const versions = viewers.map((name) => `${VIEWERS[name].title} ${versionOf(name)}`).join(", ");
  const machine = `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
  const tables = TABLES.map(([title, measure, metric]) => figures(title, where(cases, { measure }), metric));
  const verdicts = targets(cases).map(({ title, result, isMet }) => [title, result, isMet ? "met" : "MISSED"]);
  const sections = [
    `${versions}. Medians of ${runs} on ${machine}.\n`,
    ...tables,
    table(["Target", "Result", ""], verdicts),
  ];
  return sections.filter(Boolean).join("\n");
}

/** The targets for which the cases hold both sides of the comparison. */
function targets(cases) {
  const found = [];
  /** Adds a target that Speclens meets by being `factor` times under the best of the others, or under `enough`. */
  function compare(title, filter, metric, factor, enough = 0) {
    const [own] = where(cases, { ...filter, viewer: "speclens" });
    const peers = where(cases, filter).filter((peer) => peer !== own && median(peer, metric) !== undefined);
    const [best] = peers.sort((a, b) => median(a, metric) - median(b, metric));
    if (!own || !best) return;
    const ratio = median(best, metric) / median(own, metric);
    const result = Number.isNaN(ratio) ? "failed" : `${ratio.toFixed(2)}x against ${VIEWERS[best.viewer].title}`;
    found.push({ title, result, isMet: ratio >= factor || median(own, metric) <= enough });
  }

  for (const [spec, factor] of Object.entries(FIRST_SCREEN_FACTORS)) {
    compare(`First screen, ${spec}: ${factor}x faster`, { measure: "load", spec }, "firstScreen", factor);
  }
  for (const spec of LARGE_SPECS) compare(`Peak memory, ${spec}: 2x less`, { measure: "load", spec }, "memory", 2);
  for (const spec of LARGE_SPECS)
    compare(`Longest task, ${spec}: 4x shorter`, { measure: "load", spec }, "longestTask", 4);
  for (const [measure, title] of Object.entries(INTERACTIONS)) {
    compare(`${title}: 5x faster, or within a frame`, { measure }, "time", 5, FRAME_MS);
  }

  const [small, large] = Object.keys(GENERATED).map((spec) => where(cases, { measure: "scaling", spec })[0]);
  for (const [metric, name] of small ? Object.entries({ firstScreen: "time", memory: "memory" }) : []) {
    const ratio = median(large, metric) / median(small, metric);
    found.push({
      title: `10x the operations: at most 12x the ${name}`,
      result: `${ratio.toFixed(2)}x`,
      isMet: ratio <= 12,
    });
  }

  for (const repeated of cases.filter(({ measure }) => REPEATED.includes(measure))) {
    const ratio = median(repeated, "ratio");
    found.push({
      title: `${REPEATS} ${repeated.measure}: at most 2x the memory after the first`,
      result: ratio === undefined ? "failed" : `${ratio.toFixed(2)}x`,
      isMet: ratio <= 2,
    });
  }

  for (const { spec, samples } of where(cases, { measure: "other-pages" })) {
    const faults = ["error", "loadsWasm", ...(spec === "html" ? ["wakesBackground"] : [])];
    const seen = faults.filter((fault) => samples.some((sample) => sample[fault]));
    const title = spec === "html" ? "An HTML page: no WASM, background asleep" : "Other JSON: no WASM";
    found.push({ title, result: seen.join(", ") || "none seen", isMet: seen.length === 0 });
  }
  return found;
}

function figures(title, cases, metric) {
  const [viewers, specs] = ["viewer", "spec"].map((field) => [...new Set(cases.map((one) => one[field]))]);
  const cell = (viewer, spec) => median(where(cases, { viewer, spec })[0], metric)?.toLocaleString("en") ?? "failed";
  const rows = viewers.map((viewer) => [VIEWERS[viewer].title, ...specs.map((spec) => cell(viewer, spec))]);
  return table([title, ...specs], rows);
}

function table(heading, rows) {
  if (rows.length === 0) return "";
  const widths = heading.map((_, column) => Math.max(3, ...[heading, ...rows].map((row) => row[column].length)));
  const line = (row) => `| ${row.map((text, column) => text.padEnd(widths[column])).join(" | ")} |\n`;
  return [heading, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("");
}

function where(cases, filter) {
  return cases.filter((one) => Object.entries(filter).every(([field, value]) => one[field] === value));
}

/** Of the samples that did not fail. */
function median({ samples }, metric) {
  const values = samples.flatMap((sample) => sample[metric] ?? []).sort((a, b) => a - b);
  const middle = (values.length - 1) / 2;
  return values.length > 0 ? (values[Math.floor(middle)] + values[Math.ceil(middle)]) / 2 : undefined;
}
