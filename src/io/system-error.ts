import { getSystemErrorMap } from "node:util";

/** The operating system's words for a failed call, such as "permission denied". Other errors are rethrown. */
export function systemReason(error: unknown): string {
  const { errno, code } = (error ?? {}) as NodeJS.ErrnoException;
  if (errno === undefined) throw error;
  return getSystemErrorMap().get(errno)?.[1] ?? code ?? `error ${errno}`;
}
