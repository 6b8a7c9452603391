import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".woff2": "font/woff2",
};

/** Serves a folder to this machine alone, on a free port, under a base path that starts and ends with a slash. */
export async function serve(folder: string, base = "/") {
  const server = createServer(async (request, response) => {
    // Parsing resolves every "..". No file of the site needs its name decoded.
    const path =
      URL.parse(request.url ?? "", "http://localhost")?.pathname.replace(/\/$/, "/index.html") ?? "";
    const body =
      path.startsWith(base) && (await readFile(join(folder, path.slice(base.length))).catch(() => null));
    response.writeHead(body ? 200 : 404, {
      "content-type": TYPES[extname(path)] ?? "text/plain; charset=utf-8",
    });
    response.end(body || "Not found");
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`, server };
}
