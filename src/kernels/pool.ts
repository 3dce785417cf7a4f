// Lends engines to calls. Each call has one to itself, and the next call reuses its memory and warm threads.
import { type Crew, Engine } from "./engine";

/** Calls beyond this many wait their turn: more at once would only cost memory and threads. */
const MOST_LENT = 4;

/** An engine that is idle for this many milliseconds gives its memory back. */
const IDLE_LIMIT = 10_000;

/** One that has grown beyond this waits only for a call that follows at once, since later work may need the room. */
const MOST_IDLE_BYTES = 2 ** 28;

const idle = new Map<Engine, NodeJS.Timeout>();
const waiting = new Set<() => void>();
let lent = 0;

function takeTurn(signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  if (lent < MOST_LENT) {
    lent++;
    return Promise.resolve();
  }
  return new Promise((resolve, reject) => {
    const leave = (): void => {
      waiting.delete(enter);
      reject(signal?.reason);
    };
    const enter = (): void => {
      waiting.delete(enter);
      signal?.removeEventListener("abort", leave);
      resolve();
    };
    waiting.add(enter);
    signal?.addEventListener("abort", leave, { once: true });
  });
}

function passTurn(): void {
  const [next] = waiting;
  if (next) next();
  else lent--;
}

function wake(engine: Engine): Engine {
  clearTimeout(idle.get(engine));
  idle.delete(engine);
  return engine;
}

/** An idle one may have up to `mostThreads`. */
function engineFor(crew: Crew, mostThreads = crew.threads): Engine {
  const engines = [...idle.keys()];
  const match = engines.find(
    ({ crew: { threads, delegated } }) =>
      threads >= crew.threads && threads <= mostThreads && delegated === crew.delegated,
  );
  if (match) return wake(match);
  if (engines.length >= MOST_LENT) wake(engines[0]).close();
  return new Engine(crew);
}

function putAway(engine: Engine): void {
  if (!engine.reusable) return engine.close();
  const limit = engine.bytes <= MOST_IDLE_BYTES ? IDLE_LIMIT : 0;
  idle.set(engine, setTimeout(() => wake(engine).close(), limit).unref());
}

/** For work that never yields, and so need not wait its turn. */
export function useEngine(threads: number, mostThreads: number, work: (engine: Engine) => void): void {
  const engine = engineFor({ threads, delegated: false }, mostThreads);
  try {
    work(engine);
  } finally {
    putAway(engine);
  }
}

export interface Loan {
  engine: Engine;
  giveBack(): void;
}

async function borrowEngine(crew: Crew, signal?: AbortSignal): Promise<Loan> {
  await takeTurn(signal);
  let engine: Engine;
  try {
    engine = engineFor(crew);
  } catch (error) {
    passTurn();
    throw error;
  }
  let isBack = false;
  return {
    engine,
    giveBack: () => {
      // A second time would leave a timer that closes the engine in the middle of a later call.
      if (isBack) return;
      isBack = true;
      putAway(engine);
      passTurn();
    },
  };
}

/** Makes something that holds an engine until it gives it back. If making it fails, the engine goes back at once. */
export async function withEngine<Holder>(
  crew: Crew,
  signal: AbortSignal | undefined,
  make: (loan: Loan) => Holder,
): Promise<Holder> {
  const loan = await borrowEngine(crew, signal);
  try {
    return make(loan);
  } catch (error) {
    loan.giveBack();
    throw error;
  }
}
