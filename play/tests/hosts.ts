// The two ways in which the page reaches a browser. Both listen on loopback.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const BINARY = process.env.PARSLING ?? fileURLToPath(new URL("../../target/debug/parsling", import.meta.url));
const SITE = new URL("../site/", import.meta.url);
/** A plain host knows these, and not WebAssembly. */
const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export interface Server {
  address: string;
  stop(): Promise<void>;
}

/** `parsling play` */
export async function serve(args: string[] = [], port = "0"): Promise<Server> {
  const child = spawn(BINARY, ["play", "--no-open", "--port", port, ...args]);
  const ended = once(child, "exit");
  const [address] = (await Promise.race([once(createInterface(child.stdout), "line"), ended])) as unknown[];
  assert(typeof address === "string", "the server ended before it printed its address");
  return {
    address,
    async stop() {
      child.kill();
      await ended;
    },
  };
}

/** A static host, with what `npm run site` wrote in a subfolder. */
export async function hostSite(): Promise<Server> {
  const folder = "/someone/parsling/";
  const files = new Map(readdirSync(SITE).map((name) => [folder + name, readFileSync(new URL(name, SITE))]));
  const server = createServer(({ url = "" }, response) => {
    const path = url === folder ? `${folder}index.html` : url;
    const type = CONTENT_TYPES[extname(path)] ?? "application/octet-stream";
    response.writeHead(files.has(path) ? 200 : 404, { "content-type": type }).end(files.get(path));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}${folder}`,
    async stop() {
      server.closeAllConnections();
      await once(server.close(), "close");
    },
  };
}
