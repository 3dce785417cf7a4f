import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { parse } from "csv-parse/sync";
import { Matrix } from "ml-matrix";
import type { OwnModel } from "../../src/studies";
import type { StudyRow } from "../../src/studies/types";

const BIN = path.join(__dirname, "..", "..", "bin", "htrpca.js");

export const TINY = { generator: "paper", sensors: 5, steps: 48, period: 12, rank: 1 };

/** L is `level` everywhere. */
export const flat: OwnModel = (data, { level = 0 }) => ({
  lowRank: Matrix.zeros(data.rows, data.columns).add(Number(level)),
});

/** The same as a module. While a file named gate lies beside it, seed 2 does not end. */
export const GATED_MODULE = `
const fs = require("node:fs");
module.exports = async (data, options, { seed }) => {
  while (seed === 2 && fs.existsSync(__dirname + "/gate")) {
    fs.writeFileSync(__dirname + "/gated", "");
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  return { lowRank: data.to2DArray().map((row) => row.map(() => 0)) };
};`;

/** Gives each test of the suite an empty folder. Its name is one that a shell or Slurm could misread. */
export function studyFolder() {
  let folder: string;
  beforeEach(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), `it's a "study" $(false) %a `))));
  afterEach(() => fs.rmSync(folder, { recursive: true, force: true }));
  const at = (...names: string[]) => path.join(folder, ...names);
  const write = (name: string, text: string) => {
    fs.writeFileSync(at(name), text);
    return at(name);
  };
  return { at, write };
}

export function readRecords(file: string): Record<string, string>[] {
  return parse(fs.readFileSync(file), { columns: true });
}

export function untimed(rows: readonly (StudyRow | Record<string, string>)[]) {
  return rows.map((row) => ({ ...row, seconds: null }));
}

export async function until(condition: () => boolean) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 3000) throw new Error(`still false: ${condition}`);
    await setTimeout(10);
  }
}

/** Starts `htrpca sweep`. `output` holds both of its streams. */
export function startSweep(cwd: string, ...words: string[]) {
  const child = spawn(process.execPath, [BIN, "sweep", ...words], { cwd });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const ended = new Promise<{ code: number | null; output: string }>((resolve) =>
    child.on("close", (code) => resolve({ code, output })),
  );
  return { child, ended };
}
