import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { extname, join } from "node:path";

import { until } from "./until.js";

const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".yaml": "application/yaml",
  ".yml": "application/yaml",
};

/** A loopback HTTP server that records what it receives. Each has its own port, and so its own origin. */
export class Server {
  /** Each is `{ method, url, path, query, headers, rawHeaders, body }`. `url` and `body` are exactly as sent. */
  requests = [];
  #routes = new Map();
  #server;

  /** With `tls`, which holds the options of Node's HTTPS server, it speaks HTTPS. */
  static async start({ tls } = {}) {
    const server = new Server();
    const listener = (incoming, response) => {
      server.#handle(incoming, response).catch((error) => {
        if (!response.headersSent) response.writeHead(500);
        response.end(String(error));
      });
    };
    server.#server = tls ? createSecureServer(tls, listener) : createServer(listener);
    await once(server.#server.listen(0, "127.0.0.1"), "listening");
    server.port = server.#server.address().port;
    server.origin = `${tls ? "https" : "http"}://127.0.0.1:${server.port}`;
    return server;
  }

  url(path) {
    return this.origin + path;
  }

  /**
   * Answers `path` (any method; a final `*` matches the rest) and returns its URL. Other paths get a 404.
   * `reply` is `{ status, headers, body }`, where a body that is not text or bytes is sent as JSON, or a function
   * `(request, response)` that returns such a reply, or returns nothing and writes to Node's `response` itself.
   */
  route(path, reply) {
    this.#routes.set(path, reply);
    return this.url(path.replace(/\*$/, ""));
  }

  /** Serves the files of `folder` under `prefix`, which ends in a slash. */
  folder(prefix, folder) {
    return this.route(`${prefix}*`, async ({ path }) => {
      const name = decodeURIComponent(path.slice(prefix.length));
      const body = name.split("/").includes("..") ? null : await readFile(join(folder, name)).catch(() => null);
      return body ? { body, headers: { "content-type": contentType(name) } } : { status: 404 };
    });
  }

  requestsTo(path) {
    return this.requests.filter((request) => matches(path, request.path));
  }

  /** Runs `action`, and gives the first request to `path` that arrives after it starts. */
  async nextRequest(path, action = () => {}) {
    const seen = new Set(this.requests);
    await action();
    return until(() => this.requestsTo(path).find((request) => !seen.has(request)), `a request to ${path}`);
  }

  async stop() {
    const closed = new Promise((resolve) => this.#server.close(resolve));
    this.#server.closeAllConnections();
    await closed;
  }

  async #handle(incoming, response) {
    const { method, url, headers, rawHeaders } = incoming;
    const { pathname: path, searchParams: query } = new URL(this.origin + url);
    const request = { method, url, path, query, headers, rawHeaders, body: Buffer.concat(await incoming.toArray()) };
    if (path !== "/favicon.ico") this.requests.push(request);

    const route = this.#routes.get(path) ?? [...this.#routes].findLast(([pattern]) => matches(pattern, path))?.[1];
    const reply = typeof route === "function" ? await route(request, response) : (route ?? { status: 404 });
    if (reply && reply !== response) send(response, reply);
  }
}

export function contentType(name) {
  return TYPES[extname(name)] ?? "text/plain";
}

export function isRaw(body) {
  return typeof body === "string" || body instanceof Uint8Array;
}

function matches(pattern, path) {
  return pattern.endsWith("*") ? path.startsWith(pattern.slice(0, -1)) : path === pattern;
}

function send(response, { status = 200, headers = {}, body = "" }) {
  response.statusCode = status;
  response.setHeader("content-type", isRaw(body) ? "text/plain; charset=utf-8" : "application/json");
  for (const [name, value] of Object.entries(headers)) {
    if (value === null) response.removeHeader(name);
    else response.setHeader(name, value);
  }
  response.end(isRaw(body) ? body : JSON.stringify(body, null, 2));
}

/** Writes zeros for as long as the client reads them. */
export function endless(response) {
  const piece = Buffer.alloc(1 << 20);
  response.on("drain", () => response.write(piece)).write(piece);
}
