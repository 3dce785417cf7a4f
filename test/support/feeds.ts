// A live watch in this process, on a folder of its own.
import { Readable } from "node:stream";
import { toRecording } from "../../src/io/read/data-frame";
import { decodeText } from "../../src/io/read/formats/encoding";
import { linesOf, wholeLines } from "../../src/io/read/formats/lines";
import type { EventChange } from "../../src/online/alarms";
import { startWatch } from "../../src/online/start";
import { decodeState, encodeState } from "../../src/online/stored";
import { Feed } from "../../src/watch/feed";
import { Headers } from "../../src/watch/headers";
import { StateFolder } from "../../src/watch/state-folder";
import { StepQueue } from "../../src/watch/steps";
import { Watch } from "../../src/watch/watch";
import { scratchFolder } from "./data-files";

/** Learns once. Each call of the result makes a folder with a watch that has seen nothing else. */
export function watchesOf(history): () => string {
  const learnt = startWatch(toRecording(history), {});
  const bytes = Buffer.concat(encodeState(learnt.engine.state));
  return () => {
    const folder = new StateFolder(scratchFolder());
    const setup = { origin: { sha256: "", links: "" }, options: {}, stamps: { first: 0, stride: 1 } };
    folder.save(setup, decodeState(bytes, ""));
    return folder.folder;
  };
}

/** Sends the bytes in chunks of `size`. `steps` has the values that were scored, by position. With `isKilled`, the end is not saved. */
export async function sendFeed(
  directory: string,
  content: string | Uint8Array,
  { size = 4096, isKilled = false } = {},
) {
  const [events, warnings, steps] = [
    [] as EventChange[],
    [] as string[],
    new Map<number, (number | null)[]>(),
  ];
  const folder = new StateFolder(directory);
  const { setup, state } = folder.load();
  const watch = new Watch(folder, setup, {
    print: async (news) => void events.push(...news.events),
    warn: (message) => warnings.push(message),
  });
  await watch.resume(state);
  const take = watch.take.bind(watch);
  const asStored = (values) => JSON.parse(JSON.stringify(values));
  watch.take = (step) => (steps.set(step.position, asStored(step.values)), take(step));

  const context = { name: "the feed", options: watch.options, notes: [], warnings: [] };
  const names = state.sensorNames ?? Array.from({ length: state.past.data.sensors }, (_, at) => String(at));
  const queue = new StepQueue(watch);
  const feed = new Feed(watch, queue, new Headers(names, !!state.sensorNames), context);
  const bytes = Buffer.from(content);
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
  for await (const block of wholeLines(decodeText(Readable.from(chunks), context, true), context.name)) {
    for (const line of linesOf(block)) {
      feed.add(line);
      await queue.takeReady();
    }
  }
  if (!isKilled) watch.save();
  watch.close();
  return { events, warnings, steps, state: watch.engine.state };
}
