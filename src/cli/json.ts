// --json: one result on standard output, and nothing else there.
export const JSON_HELP = "print the result as JSON, and nothing else on standard output";

/** What the work prints, as a user's model may, goes to standard error meanwhile. */
export async function printJson(work: () => Promise<object>): Promise<void> {
  const { stdout, stderr } = process;
  const { write } = stdout;
  stdout.write = stderr.write.bind(stderr);
  const result = await work().finally(() => (stdout.write = write));
  stdout.write(`${JSON.stringify(result)}\n`);
}
