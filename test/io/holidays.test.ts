import assert from "node:assert/strict";
import { readHolidays } from "../../src/io/read/holidays";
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
    "a calendar of 0 and 1": "date,is_holiday\n2024-05-01,1\n2024-05-02,0\n2024-12-24,False\n2024-12-25,1\n",
    "a calendar of names":
      "date,Holiday\n2024-04-30,\n2024-05-01,May\n2024-05-02,\n2024-12-23,\n2024-12-24,\n2024-12-25,Yule\n2024-12-26,\n",
    "the date of each row's last change": "date,updated_at\n2024-05-01,2023-01-05\n2024-12-25,2023-01-05\n",
    "a title that tells of a change": "Holidays as updated\n2024-05-01\n2024-12-25\n",
  };
  for (const [kind, text] of Object.entries(spellings))
    it(`are read with ${kind}`, async () =>
      assert.deepEqual((await readHolidays(saved(text))).holidays, ["2024-05-01", "2024-12-25"]));

  it("cover every day of a span", async () => {
    const headed = ["from,to", "StartDate,EndDate", "von,bis"].map(
      (header) => `${header}\n2024-02-28,2024-03-01`,
    );
    const inOneCell = [" to ", " - ", "..", "/"].map((mark) => `2024-02-28${mark}2024-03-01`);
    for (const text of [...headed, ...inOneCell])
      assert.deepEqual(
        (await readHolidays(saved(text))).holidays,
        ["2024-02-28", "2024-02-29", "2024-03-01"],
        text,
      );
  });

  it("are refused with the line of a date that does not exist", () =>
    assert.rejects(readHolidays(saved("2024-02-30\n2024-05-01\n")), {
      name: "InputError",
      message: /line 1/,
    }));
});
