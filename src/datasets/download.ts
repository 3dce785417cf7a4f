import { createHash } from "node:crypto";
import type { PinnedFile } from "./catalogue";

const GITHUB = "https://raw.githubusercontent.com";

/** A transfer that is silent for so many milliseconds is given up. */
const PATIENCE = 30_000;

/** The file did not arrive as pinned. The message is the reason alone. */
export class DownloadError extends Error {}

export function addressOf({ repository, commit, path }: PinnedFile): string {
  return [
    (process.env.HTRPCA_MIRROR || GITHUB).replace(/\/+$/, ""),
    repository,
    commit,
    encodeURI(path),
  ].join("/");
}

export function isIntact({ sha256 }: Pick<PinnedFile, "sha256">, content: Uint8Array): boolean {
  return createHash("sha256").update(content).digest("hex") === sha256;
}

/** fetch says only "fetch failed", and keeps the reason in `cause`. */
function reasonOf(error: unknown): string {
  const { cause, message } = error as Error & { cause?: NodeJS.ErrnoException };
  return cause?.code ?? cause?.message ?? message;
}

/** The file's content, checked against its hash. */
export async function download(file: PinnedFile, signal?: AbortSignal, patience = PATIENCE): Promise<Buffer> {
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const timer = setTimeout(
    () => stop.abort(new DownloadError(`no answer for ${patience / 1000} s`)),
    patience,
  );
  signal?.addEventListener("abort", abort);
  const chunks: Uint8Array[] = [];
  let received: number | undefined;
  try {
    signal?.throwIfAborted();
    const response = await fetch(addressOf(file), { signal: stop.signal });
    if (!response.ok) throw new DownloadError(`the server answered ${response.status}`);
    received = 0;
    for await (const chunk of response.body ?? []) {
      timer.refresh();
      chunks.push(chunk);
      received += chunk.length;
      if (received > file.bytes) throw new DownloadError(`the server sent more than its ${file.bytes} bytes`);
    }
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof DownloadError) throw error;
    // A broken connection is told by its length, below.
    if (received === undefined) throw new DownloadError(`no connection, ${reasonOf(error)}`);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
    // Frees the connection of a response that was not read to its end.
    abort();
  }
  if (received < file.bytes)
    throw new DownloadError(`the transfer ended after ${received} of ${file.bytes} bytes`);
  const content = Buffer.concat(chunks);
  if (!isIntact(file, content))
    throw new DownloadError(`what arrived does not have the sha256 ${file.sha256}`);
  return content;
}
