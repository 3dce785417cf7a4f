import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import os from "node:os";
import path from "node:path";
import { mock } from "node:test";
import { loadDataset } from "../../src/datasets";
import { obtain } from "../../src/datasets/cache";
import { CATALOGUE } from "../../src/datasets/catalogue";
import { download } from "../../src/datasets/download";
import { readData } from "../../src/io";
import { readLabels } from "../../src/api/labels";
import { needsPublicData, PUBLIC_DATA } from "../support/public-data";

const VARIABLES = ["HTRPCA_DATA", "HTRPCA_CACHE", "HTRPCA_MIRROR"];

const content = Buffer.from("1,2,3\n".repeat(100));
const file = {
  name: "town/flows.csv",
  repository: "owner/name",
  commit: "0123abc",
  path: "data/in.csv",
  bytes: content.length,
  sha256: createHash("sha256").update(content).digest("hex"),
};

describe("public data", () => {
  let server: http.Server, answer: http.RequestListener, requests: string[], cache: string, before: object;

  // Every test has an empty cache, and a mirror on loopback in place of the real source.
  beforeEach(async () => {
    before = { ...process.env };
    requests = [];
    answer = (_, response) => response.end(content);
    server = http.createServer((request, response) => {
      requests.push(request.url!);
      answer(request, response);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    delete process.env.HTRPCA_DATA;
    process.env.HTRPCA_MIRROR = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    process.env.HTRPCA_CACHE = cache = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-cache-"));
  });

  afterEach(() => {
    server.close().closeAllConnections();
    fs.rmSync(cache, { recursive: true });
    for (const name of VARIABLES) delete process.env[name];
    Object.assign(process.env, before);
  });

  describe("a pinned file", () => {
    it("is downloaded from its commit once, and again if the copy is damaged", async () => {
      const place = await obtain(file);
      assert.equal(await obtain(file, { download: false }), place);
      assert.deepEqual(requests, ["/owner/name/0123abc/data/in.csv"]);
      fs.truncateSync(place, 10);
      await Promise.all([obtain(file), obtain(file)]);
      assert.deepEqual(fs.readFileSync(place), content);
      assert.deepEqual(fs.readdirSync(path.dirname(place)), ["flows.csv"]);
    });

    const failures: [string, http.RequestListener, RegExp][] = [
      [
        "a wrong hash",
        (_, response) => response.end(Buffer.from(content).reverse()),
        /does not have the sha256/,
      ],
      [
        "a cut transfer",
        (_, response) =>
          response
            .writeHead(200, { "content-length": content.length })
            .write(content.subarray(0, 60), () => response.socket!.end()),
        /ended after \d+ of 600 bytes/,
      ],
      ["too long a file", (_, response) => response.end(`${content}more`), /more than its 600 bytes/],
      ["a missing file", (_, response) => response.writeHead(404).end("no"), /answered 404/],
    ];
    for (const [failure, listener, message] of failures) {
      it(`is not kept after ${failure}`, async () => {
        answer = listener;
        await assert.rejects(obtain(file), { name: "InputError", message });
        assert.deepEqual(fs.readdirSync(cache), []);
      });
    }

    it("says in one line how to get it where there is no network", async () => {
      await once(server.close(), "close");
      const message = /^cannot download town.*ECONNREFUSED.*save http:.*in\.csv as .*HTRPCA_DATA.*$/;
      await assert.rejects(obtain(file), { name: "InputError", message });
    });

    it("gives up on a silent server, and stops when aborted", async () => {
      answer = (_, response) => response.write("1");
      await assert.rejects(download(file, undefined, 50), /no answer for 0.05 s/);
      await assert.rejects(obtain(file, { signal: AbortSignal.timeout(50) }), { name: "TimeoutError" });
    });

    it("names a cache that cannot be written", async () => {
      fs.writeFileSync(path.join(cache, "town"), "");
      await assert.rejects(obtain(file), /cannot write .*set HTRPCA_CACHE/);
    });

    it("comes from HTRPCA_DATA alone where that is set, and is checked there too", async () => {
      const place = path.join((process.env.HTRPCA_DATA = path.join(cache, "own")), file.name);
      await assert.rejects(obtain(file), /no such file.*unset HTRPCA_DATA/);
      fs.mkdirSync(path.dirname(place), { recursive: true });
      fs.writeFileSync(place, "edited");
      await assert.rejects(obtain(file), /its sha256 is not/);
      fs.writeFileSync(place, content);
      assert.equal(await obtain(file), place);
      assert.deepEqual(requests, []);
    });
  });

  describe("loadDataset", () => {
    it("refuses an unknown name, and asks for nothing when told not to download", async () => {
      await assert.rejects(loadDataset("paris" as never), /"paris"; give one of beijing, hangzhou/);
      await assert.rejects(loadDataset("beijing", { download: false }), /has not been downloaded/);
      assert.deepEqual(requests, []);
    });

    it("refuses a table of the user's own that is not the set", async () => {
      const folder = path.join(cache, "labelled/seattle");
      fs.mkdirSync(folder, { recursive: true });
      for (const name of ["data", "labels"]) fs.writeFileSync(path.join(folder, `${name}.csv`), content);
      await assert.rejects(loadDataset("seattle"), /should have a column of times and 4 sensors/);
      assert.deepEqual(requests, []);
    });

    describe("given the labelled sets", () => {
      needsPublicData("labelled");

      it("gives each with its events, links and credit", async () => {
        process.env.HTRPCA_DATA = PUBLIC_DATA;
        const nab = await loadDataset("nab-taxi", { quiet: true });
        const listed = await readLabels(nab, path.join(PUBLIC_DATA, "labelled/nab-taxi/labels.csv"));
        assert.deepEqual(nab.events, listed.events);
        const { events, network, credit, period } = await loadDataset("nyc-taxi", { quiet: true });
        assert.equal(new Set(events.map(({ description }) => description)).size, 20);
        assert.deepEqual([network.links.length, period], [215, 24]);
        assert.match(credit, /Sofuoglu and Aviyente/);
      });
    });

    describe("given the real files", () => {
      needsPublicData("beijing");
      needsPublicData("hangzhou");
      beforeEach(() => {
        answer = ({ url }, response) => {
          const { name } = Object.values(CATALOGUE.files).find(({ path }) => url!.endsWith(path))!;
          response.end(fs.readFileSync(path.join(PUBLIC_DATA, name)));
        };
      });
      const rowsOf = (name: string) =>
        fs
          .readFileSync(path.join(PUBLIC_DATA, name), "utf8")
          .trim()
          .split("\n")
          .slice(1)
          .map((line) => line.split(","));
      const assertLinks = ({ links }, city: string) =>
        assert.deepEqual(
          links.map(({ from, to, line }) => `${from},${to},${line.replace(/ ?Line ?/, "")}`).sort(),
          rowsOf(`${city}/edges.csv`).map(String).sort(),
        );

      it("gives Beijing with its stations, times and credit", async () => {
        const write = mock.method(process.stderr, "write", () => true);
        const { matrix, network, timeLabels } = await loadDataset("beijing").finally(() =>
          write.mock.restore(),
        );
        assert.match(String(write.mock.calls[0].arguments[0]), /doi:10.1109\/TITS.2020.3000761/);
        assert.deepEqual([matrix.rows, matrix.columns], [276, 1800]);
        // The drop on Line 1.
        assert.equal(matrix.get(0, timeLabels.indexOf("2016-03-02T07:45")), 0);
        assert.equal(timeLabels[1799], "2016-04-01T22:45");
        assert.deepEqual(
          network.stations,
          rowsOf("beijing/stations.csv").map(([, name, lon, lat]) => ({ name, lon: +lon, lat: +lat })),
        );
        assertLinks(network, "beijing");
      });

      it("gives Hangzhou at 15 and at 10 minutes, and the two agree on a half hour", async () => {
        const fifteen = await loadDataset("hangzhou", { quiet: true });
        const ten = await loadDataset("hangzhou-10min", { quiet: true });
        const { matrix } = await readData(path.join(PUBLIC_DATA, "hangzhou/entries_15min.csv"));
        assert.equal(matrix.sub(fifteen.matrix).norm(), 0);
        const halfHour = ({ matrix, timeLabels }, slots: number) => {
          const first = timeLabels.indexOf("2019-01-14T08:00");
          return matrix.subMatrix(0, 79, first, first + slots - 1).sum("row");
        };
        assert.deepEqual(halfHour(ten, 3), halfHour(fifteen, 2));
        assertLinks(ten.network, "hangzhou");
      });
    });
  });
});
