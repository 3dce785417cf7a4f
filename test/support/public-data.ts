import fs from "node:fs";
import path from "node:path";

export const PUBLIC_DATA = process.env.HTRPCA_DATA ?? path.join(__dirname, "../../../shared/data");

/** Skips the tests around it, visibly, where this part of the public data is absent. */
export function needsPublicData(part: string) {
  before(function () {
    if (!fs.existsSync(path.join(PUBLIC_DATA, part))) this.skip();
  });
}
