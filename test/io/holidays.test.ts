import assert from "node:assert/strict";
import { readHolidays } from "../../src/io/holidays";
import { saved } from "../support/data-files";

describe("holidays", () => {
  const spellings = {
    "a date to a line": "2024-12-25\n\n2024-05-01\n",
    "a title, a header and names":
      "Holidays 2024;\r\nName;DATE\r\nLabour day;01.05.2024\r\nChristmas;25.12.2024\r\n",
    "names of months": "1 May 2024\n25 Dec 2024\n",
    "commas in the dates": "May 1, 2024\nDecember 25, 2024\n",
    "names after the dates": "1st May 2024 Labour day\nWed 25 Dec 2024 Christmas\n",
    comments: "# closed\n2024-05-01 # Labour day\n20241225\n",
    "a spreadsheet's day numbers": "date\n45413\n45651\n",
  };
  for (const [kind, text] of Object.entries(spellings))
    it(`are read with ${kind}`, async () =>
      assert.deepEqual((await readHolidays(saved(text))).holidays, ["2024-05-01", "2024-12-25"]));

  it("cover every day of a span", async () => {
    const { holidays } = await readHolidays(saved("from,to\n2024-02-28,2024-03-01\n"));
    assert.deepEqual(holidays, ["2024-02-28", "2024-02-29", "2024-03-01"]);
  });

  it("are refused with the line of a date that does not exist", () =>
    assert.rejects(readHolidays(saved("2024-02-30\n2024-05-01\n")), {
      name: "InputError",
      message: /line 1/,
    }));
});
