/** Where a stage says what it chose, and what it doubts. */
export interface Voice {
  note(message: string): void;
  warn(message: string): void;
}

export const SILENT: Voice = { note() {}, warn() {} };

export function voiceInto({ notes, warnings }: { notes: string[]; warnings: string[] }): Voice {
  return { note: (message) => notes.push(message), warn: (message) => warnings.push(message) };
}
