// What the reader has chosen, and the one loop that keeps the views in step with it.
import { spanLabeller, timeLabeller, type Times } from "../../figures/time-labels";
import { type ReportData, type ReportEvent, unpackTimes } from "../detect/data";
import { surroundings } from "../detect/tiles";
import { nameOf, type Words } from "../detect/wording";
import type { Cells } from "./cells";

const FEWEST_STEPS = 8;

export interface Stretch {
  from: number;
  to: number;
}

/** The stretch is that of the sensor view and of the slider; `step` is the map's. */
export interface Choice extends Stretch {
  event?: ReportEvent;
  /** A place in the data's labels. */
  label?: number;
  sensor: number;
  step: number;
  /** The steps that the heatmap is zoomed to, and the ranges of x and y that the map is. */
  zoom?: number[];
  area?: number[];
}

export interface View {
  /** All that the drawing depends on; it is redrawn only when one of these changes. */
  inputs(choice: Choice): unknown[];
  draw(choice: Choice): Promise<unknown> | void;
}

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));

export class Explorer {
  readonly times?: Times;
  readonly whole: Stretch;
  readonly words: Words & { when(first: number, last: number): string };
  choice: Choice;
  onSettled = (): void => {};
  /** The events that the filters let through, and the stretch of the date among those. */
  listed = (): Stretch & { events: ReportEvent[] } => ({ ...this.whole, events: this.data.events });
  isDrawing = false;
  private readonly drawn = new Map<View, unknown[] | undefined>();

  constructor(
    readonly data: ReportData,
    readonly cells: Cells,
  ) {
    this.times = data.times ? unpackTimes(data.times) : data.timeLabels;
    this.whole = { from: 0, to: data.steps - 1 };
    const name = (sensor: number): string => nameOf(data.names, sensor);
    this.words = {
      name,
      time: timeLabeller(this.times),
      when: spanLabeller(this.times),
      places: data.places,
    };
    this.choice = { ...this.whole, sensor: 0, step: 0 };
  }

  add(view: View): void {
    this.drawn.set(view, undefined);
  }

  choose(change: Partial<Choice>): void {
    // A label stays chosen until another event is.
    const choice = { ...this.choice, ...("event" in change && { label: undefined }), ...change };
    this.choice = { ...choice, step: clamp(choice.step, choice.from, choice.to) };
    void this.refresh();
  }

  chooseEvent(event: ReportEvent, sensor = event.peakSensor): void {
    const step =
      event.parts.find(([row]) => row === sensor && row !== event.peakSensor)?.[3] ?? event.peakStep;
    this.choose({ event, sensor, step, ...surroundings(event, this.data) });
  }

  /** With the event that holds the cell, if there is one. */
  chooseCell(sensor: number, step: number): void {
    const event = this.data.events.find(
      ({ start, end, sensors }) => start <= step && step <= end && sensors.includes(sensor),
    );
    this.choose({ event, sensor, step, ...surroundings(event ?? { start: step, end: step }, this.data) });
  }

  /** Whole steps within the record, and enough of them to draw. */
  stretch(from: number, to: number): Stretch {
    const first = clamp(Math.round(from), 0, Math.max(0, this.whole.to - FEWEST_STEPS));
    return { from: first, to: Math.min(this.whole.to, Math.max(Math.round(to), first + FEWEST_STEPS)) };
  }

  /** Choices made during a drawing are drawn together after it, so that a dragged slider builds no queue. */
  async refresh(): Promise<void> {
    if (this.isDrawing) return;
    this.isDrawing = true;
    document.documentElement.dataset.state = "drawing";
    try {
      for (let view = this.nextStale(); view; view = this.nextStale()) {
        this.drawn.set(view, this.inputsOf(view));
        await view.draw(this.choice);
        // Lets the browser paint each view, and hear the reader, before the next.
        await new Promise((resolve) => setTimeout(resolve));
      }
    } finally {
      this.isDrawing = false;
    }
    this.onSettled();
    document.documentElement.dataset.state = "ready";
  }

  private inputsOf(view: View): unknown[] {
    return [document.body.clientWidth, ...view.inputs(this.choice)];
  }

  /** The view that has waited longest, so that none is starved while the slider moves. */
  private nextStale(): View | undefined {
    for (const [view, inputs] of this.drawn) {
      if (this.inputsOf(view).every((input, index) => input === inputs?.[index])) continue;
      this.drawn.delete(view);
      return view;
    }
    return undefined;
  }
}
