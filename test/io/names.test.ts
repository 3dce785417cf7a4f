import assert from "node:assert/strict";
import { read } from "../support/data-files";
import { assertHourly, FLOWS, long, longRows, pad, said, wide } from "../support/published-tables";

describe("names", () => {
  it("keep the spaces inside their quotes", async () => {
    assert.deepEqual((await read('t,"a ""x"" ,y" ,"b" \n0,1,2\n1,3,4\n')).sensorNames, ['a "x" ,y', "b"]);
  });

  it("get a warning where they differ in punctuation or width alone", async () => {
    const headed = async (names: string) => said(await read(wide(FLOWS).replace("S0,S1", names)));
    for (const names of ["North,North.", "North,Ｎｏｒｔｈ"])
      assert.match(await headed(names), /more than one sensor/);
    for (const names of ["A1+,A1-", "1.1,11"])
      assert.doesNotMatch(await headed(names), /more than one sensor/);
  });

  it("are one sensor in a long table where a slip never shares a time with the usual spelling", async () => {
    const rows = longRows(pad);
    [rows[0][2], rows[2][2], rows[5][2]] = ["a", "A.", "Ｂ"];
    const data = await read(long(rows));
    assertHourly(data, 0);
    assert.deepEqual(data.sensorNames, ["A", "B"]);
    assert.match(said(data), /"a" as "A"/);
    assertHourly(await read(long(longRows(pad)).replaceAll(",B,", ",a,")), 0);
  });

  it("take the name of their group, which stands once", async () => {
    const text = wide([...FLOWS, ...FLOWS]).replace(/.*/, ",North,,South,\ntime,in,out,in,out");
    assert.deepEqual((await read(text)).sensorNames, ["North in", "North out", "South in", "South out"]);
  });
});
