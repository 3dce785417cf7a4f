import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import os from "node:os";
import path from "node:path";
import { needsPublicData, PUBLIC_DATA } from "./public-data";

/** Gives the suite one empty cache, and the public sources on loopback. A path that `refused` matches is not found. */
export function sourcesOnLoopback() {
  const mirror = { requests: [] as string[], refused: undefined as RegExp | undefined, cache: "" };
  const server = http.createServer(({ url }, response) => {
    const file = path.join(PUBLIC_DATA, "sources", decodeURI(url!));
    mirror.requests.push(url!);
    if (mirror.refused?.test(url!) || !fs.existsSync(file)) response.writeHead(404).end();
    else response.end(fs.readFileSync(file));
  });
  const earlier = { ...process.env };
  needsPublicData("sources");
  before(async () => {
    await once(server.listen(0, "127.0.0.1"), "listening");
    delete process.env.HTRPCA_DATA;
    process.env.HTRPCA_MIRROR = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    process.env.HTRPCA_CACHE = mirror.cache = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-cache-"));
  });
  after(() => {
    if (!server.listening) return;
    server.close().closeAllConnections();
    fs.rmSync(mirror.cache, { recursive: true });
    for (const name of ["HTRPCA_MIRROR", "HTRPCA_CACHE"]) delete process.env[name];
    Object.assign(process.env, earlier);
  });
  return mirror;
}
