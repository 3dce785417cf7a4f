/**
 * A mistake in what the user gave. Its message holds the bad value and the fix.
 * Options are named in backticks, as in `maxIterations`; the command line respells them as flags.
 */
export class InputError extends Error {
  override name = "InputError";
}
