const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const;
const GRACE_MILLISECONDS = 600;

/** The reason of a signal that Ctrl-C or a scheduler aborted. */
export class Interrupted extends Error {
  override name = "Interrupted";

  constructor(readonly exitCode: number) {
    super("interrupted");
  }
}

/** Aborts on Ctrl-C or SIGTERM, so that the work can stop and tidy up. A second one ends the process at once. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const [name, exitCode] of Object.entries(EXIT_CODES)) {
    process.once(name, () => {
      controller.abort(new Interrupted(exitCode));
      // Work that cannot hear the abort, such as a read from a silent pipe, also blocks process.exit.
      setTimeout(() => process.kill(process.pid, name), GRACE_MILLISECONDS).unref();
    });
  }
  return controller.signal;
}

/**
 * Lets Ctrl-C end the process at once during work that leaves nothing to tidy.
 * A handler would have to wait for a parser that does not yield.
 */
export async function withPlainInterrupt<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  const handlers = (Object.keys(EXIT_CODES) as NodeJS.Signals[]).flatMap((name) =>
    process.rawListeners(name).map((handler) => [name, handler as () => void] as const),
  );
  for (const [name, handler] of handlers) process.off(name, handler);
  try {
    return await work();
  } finally {
    for (const [name, handler] of handlers) process.on(name, handler);
  }
}
