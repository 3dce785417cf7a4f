import assert from "node:assert/strict";
import fs from "node:fs";
import { displaysOf, shippedNotebooks } from "../support/notebooks";

describe("the committed notebooks (refresh them with npm start -- --save)", () => {
  for (const { file, name, notebook } of shippedNotebooks()) {
    const isOthersData = name.includes("beijing");

    it(`${name} has run, is under 1.5 MB, and holds ${isOthersData ? "no results" : "static figures"}`, () => {
      assert.ok(fs.statSync(file).size < 1_500_000);
      const counts = notebook.cells.flatMap((cell) =>
        cell.cell_type === "code" ? [cell.execution_count] : [],
      );
      assert.deepEqual(
        counts,
        counts.map((_, index) => index + 1),
      );
      const displays = displaysOf(notebook);
      if (isOthersData) assert.equal(displays.length, 1);
      assert.equal(
        displays.some(({ data }) => "image/svg+xml" in data),
        !isOthersData,
      );
    });
  }
});
