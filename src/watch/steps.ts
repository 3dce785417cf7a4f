// Gathers a feed's rows into steps. A jump in time may be a wrong timestamp, so it is believed only once later rows bear it out.
import { RowFault } from "../io/read/table/row";
import { quoted } from "../words";
import { isNear } from "../online/clock";
import { nextPosition } from "../series/grid";
import type { Stamped } from "./stamps";
import type { Watch } from "./watch";

/** The steps that bear out a jump, and those that do in the midst of rows that an earlier run has seen. */
const [PROOF, PROOF_IN_OVERLAP] = [3, 100];

/** A jump of more steps than this is never believed. */
const LONGEST_JUMP = 1e7;

/** A row's values, for the sensors from `first` on, but for those whose cells could not be read. NaN is a gap. */
interface Received {
  first: number;
  values: Float64Array;
  unread?: ReadonlySet<number>;
}

export class StepQueue {
  /** Until the feed goes on from the last step, older rows are an overlap with the last run. This is the latest of them. */
  private overlap?: { position?: number } = {};

  constructor(private readonly watch: Watch) {}

  next(): Stamped {
    const { clock, position } = this.watch.engine.state;
    return { text: "", position: nextPosition(clock, this.watch.held.at(-1)?.position ?? position) };
  }

  /** Throws a RowFault for a row that has no place. */
  add(stamped: Stamped, { first, values, unread }: Received): void {
    const { watch } = this;
    const { clock, position: last, past } = watch.engine.state;
    const { position, text } = stamped;
    if (position - last > LONGEST_JUMP) throw new RowFault(`${quoted(text)} is too far ahead`);
    const isReturning = watch.jumpOver(position) !== undefined;
    for (const late of isReturning ? [] : watch.returning.splice(0))
      watch.warn(`${quoted(late.text)} is late, and is left out`);
    const isOld = position <= last && !isReturning;
    if (isOld && !(this.overlap && watch.engine.mayHaveSeen(position)))
      throw new RowFault(`${quoted(text)} is late or repeated`);

    const steps = isReturning ? watch.returning : watch.held;
    while (
      steps.length > 0 &&
      !isNear(clock, Math.max(position, isOld ? last : position), steps.at(-1)!.position)
    )
      watch.warn(`${quoted(steps.pop()!.text)} was far ahead of the rows around it, and is left out`);
    if (isOld) {
      if (this.overlap!.position === undefined)
        watch.warn(`${quoted(text)} was seen before; rows are skipped until a new one comes`);
      return void (this.overlap!.position = position);
    }

    let step = steps.find((each) => each.position === position);
    if (!step) {
      const { sensors } = past.data;
      step = { ...stamped, values: Array(sensors).fill(NaN), isHeard: Array(sensors).fill(false), heard: 0 };
      steps.push(step);
      steps.sort((one, other) => one.position - other.position);
    }
    const before = step.heard;
    for (let sensor = first; sensor < first + values.length; sensor++) {
      if (step.isHeard[sensor] || (unread?.size && unread.has(sensor))) continue;
      step.values[sensor] = values[sensor - first];
      step.isHeard[sensor] = true;
      step.heard++;
    }
    if (step.heard === before && !this.overlap) throw new RowFault(`${quoted(text)} is repeated`);
    if (step.heard > before && !isReturning && isNear(clock, last, position)) this.overlap = undefined;
  }

  /** Whether `takeReady` has work. A step is ready once all its sensors have come, or a row soon after it has. */
  get isReady(): boolean {
    const { held, engine } = this.watch;
    const { clock, position: last } = engine.state;
    const [first, second] = held;
    if (this.watch.returning.length >= PROOF) return true;
    if (!first) return false;
    if (held.length >= ((this.overlap?.position ?? last) < last ? PROOF_IN_OVERLAP : PROOF)) return true;
    const isWhole =
      first.heard === first.values.length || (second && isNear(clock, first.position, second.position));
    return isWhole && isNear(clock, last, first.position);
  }

  async takeReady(): Promise<void> {
    const { watch } = this;
    if (watch.returning.length >= PROOF) await watch.undo(watch.returning.splice(0));
    while (this.isReady) {
      this.overlap = undefined;
      await watch.take(watch.held.shift()!);
    }
  }
}
