// Joins the spells that reach the threshold into events, and tells when one opens, grows or closes.
import { type Link, linkDistances } from "../series/network";
import type { Unusual } from "./spells";

interface Member {
  sensor: number;
  /** Its score of largest size, and the first step of its spell. */
  score: number;
  since: number;
  isActive: boolean;
}

interface OpenEvent {
  id: number;
  /** The step of its alarm, its last unusual one, and the one at which a sensor last joined. */
  raised: number;
  last: number;
  grown: number;
  /** The size of its peak when it was last told of. */
  told: number;
  members: Member[];
}

export interface Alarms {
  threshold: number;
  opened: number;
  open: OpenEvent[];
}

/** Steps count from the history's first. */
export interface EventChange {
  /** Counts from 1, and stays the same for as long as the event lasts. */
  event: number;
  status: "opened" | "grew" | "closed";
  /** The step of this change, of the event's beginning, of its alarm, and its last unusual step so far. */
  step: number;
  start: number;
  raised: number;
  end: number;
  /** All that it has reached, the strongest first, and each one's score of largest size. */
  sensors: number[];
  scores: number[];
  /** The times of those four steps, where the history had times. */
  times?: Record<"step" | "start" | "raised" | "end", number>;
  /** Of a closed event. Only the live watch undoes a slip. */
  reason?: "ended" | "new routine" | "slip";
}

/** A sensor joins an event within this many links, or with no links one of its sign that grew within these steps. */
const [REACH, TOGETHER] = [2, 1];

/** Far-off sensors have one cause if at least so many, and the first share, begin at once, or the second share is in alarm. */
const [MANY, SUDDEN_SHARE, NETWORK_SHARE] = [6, 0.02, 0.1];

/** An event also grows when its peak score has risen by this factor. */
const GROWTH = 2;

export const startAlarms = (threshold: number): Alarms => ({ threshold, opened: 0, open: [] });

const peakOf = ({ members }: OpenEvent): number =>
  members.reduce((most, { score }) => Math.max(most, Math.abs(score)), 0);

function describe(event: OpenEvent, status: EventChange["status"], step: number): EventChange {
  const members = event.members.toSorted((first, second) => Math.abs(second.score) - Math.abs(first.score));
  return {
    event: event.id,
    status,
    step,
    start: members.reduce((first, { since }) => Math.min(first, since), step),
    raised: event.raised,
    end: event.last,
    sensors: members.map(({ sensor }) => sensor),
    scores: members.map(({ score }) => score),
  };
}

/** The events that are open, as they stand at this step. */
export const openEvents = ({ open }: Alarms, step: number): EventChange[] =>
  open.map((event) => describe(event, "grew", step));

export class AlarmKeeper {
  private readonly nearby?: (sensor: number) => Map<number, number>;

  constructor(
    private readonly sensors: number,
    links: readonly Link[] = [],
  ) {
    if (links.length > 0) this.nearby = linkDistances(links, REACH);
  }

  private takes(
    event: OpenEvent,
    members: Map<number, Member>,
    { sensor, score, since }: Unusual,
    step: number,
    isWide: boolean,
  ): boolean {
    if (members.has(sensor)) return true;
    // A small event that was there before is no part of a wide one.
    if (isWide && (members.size >= MANY || event.grown === step)) return true;
    if (!this.nearby) return score * event.members[0].score > 0 && since - event.grown <= TOGETHER;
    for (const other of this.nearby(sensor).keys()) if (members.has(other)) return true;
    return false;
  }

  /** `adopted` are the sensors whose level has just become their routine. */
  update(
    alarms: Alarms,
    step: number,
    unusual: readonly Unusual[],
    adopted: readonly number[] = [],
  ): EventChange[] {
    const bySensor = new Map(
      alarms.open.map((event) => [event, new Map(event.members.map((member) => [member.sensor, member]))]),
    );
    const spells = new Map(alarms.open.length > 0 ? unusual.map((each) => [each.sensor, each]) : []);
    const waiting = new Set(unusual.filter(({ score }) => Math.abs(score) >= alarms.threshold));
    const [settled, adoptedSet] = [new Set<OpenEvent>(), new Set(adopted)];
    let active = 0;
    for (const event of alarms.open) {
      for (const member of event.members.filter(({ isActive }) => isActive)) {
        const spell = spells.get(member.sensor);
        if (adoptedSet.has(member.sensor)) settled.add(event);
        member.isActive = spell !== undefined && !adoptedSet.has(member.sensor);
        if (!spell || !member.isActive) continue;
        active++;
        waiting.delete(spell);
        if (spell.score !== 0) event.last = step;
        if (Math.abs(spell.score) > Math.abs(member.score)) member.score = spell.score;
      }
    }
    const isWide =
      waiting.size >= Math.max(MANY, SUDDEN_SHARE * this.sensors) ||
      active >= Math.max(MANY, NETWORK_SHARE * this.sensors);
    const join = (event: OpenEvent, spell: Unusual): void => {
      const members = bySensor.get(event)!;
      const known = members.get(spell.sensor);
      if (!known) {
        event.members.push({ ...spell, isActive: true });
        members.set(spell.sensor, event.members.at(-1)!);
        event.grown = step;
      } else if (Math.abs(spell.score) > Math.abs(known.score)) known.score = spell.score;
      members.get(spell.sensor)!.isActive = true;
      event.last = step;
      waiting.delete(spell);
    };
    const extend = (event: OpenEvent): void => {
      for (let before = Infinity; waiting.size < before;) {
        before = waiting.size;
        for (const spell of waiting)
          if (this.takes(event, bySensor.get(event)!, spell, step, isWide)) join(event, spell);
      }
    };
    alarms.open
      .filter((event) => !settled.has(event))
      .toSorted((first, second) => second.members.length - first.members.length)
      .forEach(extend);
    for (const spell of waiting) {
      const event = { id: ++alarms.opened, raised: step, last: step, grown: step, told: 0, members: [] };
      alarms.open.push(event);
      bySensor.set(event, new Map());
      join(event, spell);
      extend(event);
    }

    const isOpen = ({ members }: OpenEvent): boolean => members.some(({ isActive }) => isActive);
    const changes = alarms.open.flatMap((event): EventChange[] => {
      if (!isOpen(event))
        return [{ ...describe(event, "closed", step), reason: settled.has(event) ? "new routine" : "ended" }];
      if (event.grown < step && peakOf(event) < GROWTH * event.told) return [];
      event.told = peakOf(event);
      return [describe(event, event.raised === step ? "opened" : "grew", step)];
    });
    alarms.open = alarms.open.filter(isOpen);
    return changes;
  }
}
