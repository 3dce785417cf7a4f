/** Where a stage reports its choices and its warnings. */
export interface Diagnostics {
  note(message: string): void;
  warn(message: string): void;
}

export const NO_DIAGNOSTICS: Diagnostics = { note() {}, warn() {} };

export function diagnosticsInto({ notes, warnings }: { notes: string[]; warnings: string[] }): Diagnostics {
  return { note: (message) => notes.push(message), warn: (message) => warnings.push(message) };
}
