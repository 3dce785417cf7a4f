import assert from "node:assert/strict";
import { readHolidays } from "../../src/io/read/holidays";
import { listHolidays } from "../../src/routine/holiday-names";
import { saved } from "../support/data-files";
import { range } from "../support/weeks";

const datesIn = async (text) => listHolidays((await readHolidays(saved(text))).holidays, [0]);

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
      assert.deepEqual(await datesIn(text), ["2024-05-01", "2024-12-25"]));

  it("cover every day of a span", async () => {
    const headed = ["from,to", "StartDate,EndDate", "von,bis"].map(
      (header) => `${header}\n2024-02-28,2024-03-01`,
    );
    const inOneCell = [" to ", " - ", "..", "/"].map((mark) => `2024-02-28${mark}2024-03-01`);
    for (const text of [...headed, ...inOneCell])
      assert.deepEqual(await datesIn(text), ["2024-02-28", "2024-02-29", "2024-03-01"], text);
  });

  it("have names, days before and after, and working weekends", async () => {
    const named = "holiday,ds,lower_window,upper_window\nFeast,2024-02-10,-1,2\n";
    assert.deepEqual((await readHolidays(saved(named))).holidays, [
      { date: "2024-02-10", name: "Feast", before: 1, after: 2, working: false },
    ]);
    const calendar = range(21, 1).map(
      (day) =>
        `2024-02-${String(day).padStart(2, "0")},${+(day === 12)},${+(day === 4 || (day !== 12 && ![3, 4].includes(day % 7)))}`,
    );
    for (const text of [
      "2024-02-04,working day\n2024-02-12,Feast\n",
      "date,name,type\n2024-02-04,春节,补班\n2024-02-12,春节,放假\n",
      `date,holiday,workingday\n${calendar.join("\n")}`,
    ]) {
      const { holidays } = await readHolidays(saved(text));
      assert.deepEqual(
        holidays.map(({ date, working }) => [date, working]),
        [
          ["2024-02-04", true],
          ["2024-02-12", false],
        ],
        text,
      );
    }
  });

  it("are refused with the line of a date that does not exist", () =>
    assert.rejects(readHolidays(saved("2024-02-30\n2024-05-01\n")), {
      name: "InputError",
      message: /line 1/,
    }));
});
