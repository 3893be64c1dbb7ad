// `cargo xtask bench`. docs/performance.md gives the method.

import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";

import { Server } from "../tests/e2e/support/server.js";
import { MEASURES } from "./measures.js";
import { report } from "./report.js";
import { SPECS } from "./specs.js";
import { serveViewers, VIEWERS } from "./viewers.js";
import { OUTPUT } from "./visit.js";

const USAGE = `Usage: cargo xtask bench [OPTION...]

  --measures A,B   Of ${Object.keys(MEASURES).join(", ")}
  --viewers A,B    Of ${Object.keys(VIEWERS).join(", ")}
  --specs A,B      Of ${Object.keys(SPECS).join(", ")}
  --runs N         Samples of each case, by default 3
  --screenshots    Save each first screen in dist/bench
  --trace          Save a Chromium trace of each load in dist/bench, which slows the load

Each list is by default everything. SPECLENS_CORPUS supplies all specs but example and github.`;

const options = readOptions();
const server = await Server.start();
serveViewers(server);
await mkdir(OUTPUT, { recursive: true });

const cases = options.measures.flatMap((measure) =>
  MEASURES[measure].cases(options).map((fields) => ({ measure, ...fields, samples: [] })),
);
// Each run visits every case once, so that a slow spell on the machine does not fall on one viewer.
for (let run = 1; run <= options.runs; run++) {
  for (const { measure, viewer, spec, samples } of cases) {
    const sample = await MEASURES[measure]
      .take({ viewer, spec, server, options })
      .catch((error) => ({ error: error.message }));
    samples.push(sample);
    console.error(`[${run}/${options.runs}] ${measure} ${spec} ${viewer} ${JSON.stringify(sample)}`);
  }
}
await server.stop();

const text = report(cases, options);
await writeFile(join(OUTPUT, "samples.json"), JSON.stringify(cases, null, 2));
await writeFile(join(OUTPUT, "report.md"), text);
console.log(`\n${text}\nThe report and every sample are in dist/bench.`);
if (cases.some(({ viewer, samples }) => viewer === "speclens" && samples.some(({ error }) => error)))
  process.exitCode = 1;

function readOptions() {
  try {
    const [text, flag] = [{ type: "string" }, { type: "boolean" }];
    const { values } = parseArgs({
      options: { measures: text, viewers: text, specs: text, runs: text, screenshots: flag, trace: flag, help: flag },
    });
    if (values.help) {
      console.log(USAGE);
      process.exit();
    }
    const runs = Number(values.runs ?? 3);
    if (!Number.isInteger(runs) || runs < 1) throw new Error("--runs takes a whole number above 0");
    const [measures, viewers] = [choose(values.measures, MEASURES), choose(values.viewers, VIEWERS)];
    return { ...values, runs, measures, viewers, specs: choose(values.specs, SPECS) };
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exit(2);
  }
}

function choose(list, table) {
  const names = list?.split(",") ?? Object.keys(table);
  const unknown = names.find((name) => !Object.hasOwn(table, name));
  if (unknown !== undefined) throw new Error(`There is no "${unknown}" here`);
  return names;
}
