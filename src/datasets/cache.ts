// Finds a pinned file in the user's folder or the cache, or brings it into the cache.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { InputError } from "../errors";
import { systemReason } from "../io/system-error";
import type { PinnedFile } from "./catalogue";
import { addressOf, download, DownloadError, isIntact } from "./download";

export interface FetchOptions {
  /** Whether a file that is not at hand may be downloaded; true by default. */
  download?: boolean;
  signal?: AbortSignal;
}

export function inCache(name: string): string {
  const { HTRPCA_CACHE, XDG_CACHE_HOME } = process.env;
  return path.resolve(
    HTRPCA_CACHE || path.join(XDG_CACHE_HOME || path.join(os.homedir(), ".cache"), "htrpca"),
    name,
  );
}

/** Where a file of the catalogue belongs: in the user's folder, or else in the cache. */
export function placeOf(name: string): string {
  return process.env.HTRPCA_DATA ? path.resolve(process.env.HTRPCA_DATA, name) : inCache(name);
}

/** What is wrong with the copy at `place`, if anything. */
function faultOf(file: PinnedFile, place: string): string | undefined {
  try {
    return isIntact(file, fs.readFileSync(place)) ? undefined : `its sha256 is not ${file.sha256}`;
  } catch (error) {
    return systemReason(error);
  }
}

/** Renamed into place, so that neither a crash nor a second process ever sees half a file. */
export function store(place: string, content: Uint8Array | string): void {
  const partial = `${place}.${randomUUID()}.partial`;
  try {
    fs.mkdirSync(path.dirname(place), { recursive: true });
    try {
      fs.writeFileSync(partial, content);
      fs.renameSync(partial, place);
    } finally {
      fs.rmSync(partial, { force: true });
    }
  } catch (error) {
    throw new InputError(`cannot write ${place}: ${systemReason(error)}; set HTRPCA_CACHE to another folder`);
  }
}

/** The path of an intact copy. With HTRPCA_DATA set, nothing is downloaded and nothing written. */
export async function obtain(file: PinnedFile, options: FetchOptions = {}): Promise<string> {
  const own = process.env.HTRPCA_DATA;
  const place = placeOf(file.name);
  const fault = faultOf(file, place);
  if (fault === undefined) return place;
  const address = addressOf(file);
  if (own) {
    throw new InputError(
      `cannot use ${place}: ${fault}; save ${address} there, or unset HTRPCA_DATA to have it downloaded`,
    );
  }
  const byHand = `save ${address} as ${file.name} in a folder, and set HTRPCA_DATA to that folder`;
  if (options.download === false) {
    throw new InputError(
      `${file.name} has not been downloaded; call loadDataset with a network, or ${byHand}`,
    );
  }
  try {
    store(place, await download(file, options.signal));
  } catch (error) {
    if (!(error instanceof DownloadError)) throw error;
    throw new InputError(`cannot download ${file.name} (${error.message}); try again, or ${byHand}`);
  }
  return place;
}
