// Real apps on loopback, each until its test ends.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

import express from "express";
import helmet from "helmet";
import swaggerUi from "swagger-ui-express";

export const SWAGGER_UI_DIST = dirname(fileURLToPath(import.meta.resolve("swagger-ui-dist/package.json")));

const hasPythonPackages = spawnSync("python3", ["-c", "import fastapi, drf_spectacular, uvicorn"]).status === 0;
export const needsPython = { skip: !hasPythonPackages && "`cargo xtask test e2e` installs the Python frameworks" };

/** Starts `app` of the module `name` beside this file, and gives its origin. `tls` has the paths of its files. */
export function startPythonApp(context, name, { environment, tls } = {}) {
  const secure = tls ? ["--ssl-keyfile", tls.key, "--ssl-certfile", tls.cert] : [];
  const options = ["--app-dir", dirname(fileURLToPath(import.meta.url)), "--port", "0", "--no-access-log", ...secure];
  const env = { ...process.env, SWAGGER_UI_DIST, PYTHONDONTWRITEBYTECODE: "1", ...environment };
  const server = spawn("python3", ["-m", "uvicorn", `${name}:app`, ...options], {
    env,
    stdio: ["ignore", "ignore", "pipe"],
  });
  context.after(() => server.kill("SIGKILL"));
  return new Promise((resolve, reject) => {
    let log = "";
    server.stderr.on("data", (piece) => {
      log += piece;
      const origin = /running on (https?:\/\/\S+) /.exec(log)?.[1];
      if (origin) resolve(origin);
    });
    server.on("exit", () => reject(new Error(`${name} did not start: ${log}`)));
  });
}

/** Express behind Helmet, whose spec is only in its docs page. A test may change `spec`, as a developer would. */
export async function startExpressApp(context, spec) {
  const notes = [];
  const app = express().use(helmet(), express.json());
  app.use("/docs", (request, _, next) => {
    request.swaggerDoc = spec;
    next();
  });
  app.use("/docs", swaggerUi.serveFiles(spec), swaggerUi.setup());
  app.post("/login", (_, response) => response.json({ token: "token-of-ada" }));
  app.use("/notes", (request, response, next) =>
    request.headers.authorization === "Bearer token-of-ada" ? next() : response.sendStatus(401),
  );
  app.post("/notes", (request, response) => response.status(201).json(notes[notes.push(request.body) - 1]));
  app.get("/notes", (_, response) => response.json(notes));
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  context.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
