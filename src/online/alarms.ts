// Gives the builder's events numbers as they appear, and tells when one opens, grows or closes.
import { mayGoOn } from "../events/bursts";
import type { Group } from "../events/event";
import type { EventBuilder } from "../events/events";
import { delayOf } from "../events/join-bursts";

interface Member {
  sensor: number;
  /** Its score of largest size, and its first step. */
  score: number;
  since: number;
  /** Once its own trouble is over, a later one does not keep the event open. */
  isOver?: boolean;
}

export interface OpenEvent {
  id: number;
  /** The step of its alarm, and its last unusual one. */
  raised: number;
  last: number;
  /** The size of its peak when it was last told of. */
  told: number;
  members: Member[];
}

export interface Alarms {
  threshold: number;
  opened: number;
  open: OpenEvent[];
  /** The sensors whose part in an event ended in the last day, each with that event's last step so far. */
  ended?: [sensor: number, step: number][];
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
  /** Of a closed event. Only the live watch undoes a wrong timestamp, which is a "slip". */
  reason?: "ended" | "new routine" | "slip";
}

/** An event also grows when its peak score has risen by this factor. */
const GROWTH = 2;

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

/** The sensors of a group that may still be unusual, in the builder's steps. */
interface Live {
  isNetwork: boolean;
  /** Whether one of them reaches the threshold at this very step. */
  isRaised: boolean;
  members: (Member & { end: number })[];
}

function liveOf(group: Group, builder: EventBuilder, now: number, firstOf: (sensor: number) => number): Live {
  const isNetwork = group.kind === "network";
  let isRaised = false;
  const members = group.sensors.flatMap((sensor, place) => {
    const [start, end] = [Math.max(group.onsets[place], firstOf(sensor)), group.ends[place]];
    if (start > end && !isNetwork) return [];
    const row = builder.rowOf(isNetwork ? builder.sensors : sensor);
    if (!(isNetwork && place > 0) && !mayGoOn({ start, end }, now, row, builder.rules)) return [];
    isRaised ||= end === now && Math.abs(row.tested[now]) >= builder.rules.threshold;
    const score = row.tested
      .subarray(start, end + 1)
      .reduce((peak, each) => (Math.abs(each) > Math.abs(peak) ? each : peak), 0);
    return { sensor, score, since: start, end };
  });
  return { isNetwork, isRaised, members: isNetwork && members.length < group.sensors.length ? [] : members };
}

/** The builder has taken its step `now`, which is the watch's `step`. `adopted` are the sensors whose level has just become their routine. */
export function updateAlarms(
  alarms: Alarms,
  builder: EventBuilder,
  now: number,
  step: number,
  adopted: readonly number[],
): EventChange[] {
  const offset = step - now;
  const known = new Map(
    alarms.open.map((event) => [event, new Map(event.members.map((member) => [member.sensor, member]))]),
  );
  const sinces = new Map<number, number>();
  const going = alarms.open.flatMap(({ members }) => members.filter(({ isOver }) => !isOver));
  for (const { sensor, since } of going)
    for (const row of [sensor, builder.sensors])
      sinces.set(row, Math.min(since - offset, sinces.get(row) ?? Infinity));
  const recent = now - delayOf(builder.rules);
  const groups = builder.groups((sensor) => Math.min(recent, sinces.get(sensor) ?? Infinity));

  // What an earlier event has told of is not told again.
  const ended = new Map(alarms.ended);
  const firstOf = (sensor: number): number =>
    sinces.get(sensor) ?? (ended.get(sensor) ?? -Infinity) + 1 - offset;
  const [alive, grown] = [new Set<OpenEvent | Member>(), new Set<OpenEvent>()];
  for (const { isNetwork, isRaised, members: all } of groups.map((group) =>
    liveOf(group, builder, now, firstOf),
  )) {
    const members = all.filter(({ sensor }) => !adopted.includes(sensor));
    const holds = (event: OpenEvent): boolean =>
      members.some(({ sensor }) => known.get(event)!.has(sensor) && !known.get(event)!.get(sensor)!.isOver);
    // A small event that was there before is no part of a network event, nor is one that goes beyond that event.
    const isWide = (event: OpenEvent): boolean => event.members.length > builder.sensors / 2;
    const fits = (event: OpenEvent): boolean =>
      !isNetwork || isWide(event) || event.raised >= members[0].since + offset;
    const events = alarms.open.filter((event) => holds(event) && fits(event));
    if (events.length === 0 && isRaised && members.length > 0) {
      events.push({ id: ++alarms.opened, raised: step, last: step, told: 0, members: [] });
      alarms.open.push(events[0]);
      known.set(events[0], new Map());
    }
    for (const { sensor, score, since, end } of events.length > 0 ? members : []) {
      const event = events.findLast((each) => known.get(each)!.has(sensor)) ?? events[0];
      const member = known.get(event)!.get(sensor) ?? { sensor, score, since: since + offset };
      if (!known.get(event)!.has(sensor)) {
        known.get(event)!.set(sensor, member);
        event.members.push(member);
        grown.add(event);
      }
      if (Math.abs(score) > Math.abs(member.score)) member.score = score;
      event.last = Math.max(event.last, end + offset);
      alive.add(event).add(member);
    }
  }

  const changes = alarms.open.flatMap((event): EventChange[] => {
    if (!alive.has(event)) {
      const isSettled = adopted.some((sensor) => known.get(event)!.has(sensor));
      return [{ ...describe(event, "closed", step), reason: isSettled ? "new routine" : "ended" }];
    }
    if (!grown.has(event) && peakOf(event) < GROWTH * event.told) return [];
    event.told = peakOf(event);
    return [describe(event, event.raised === step ? "opened" : "grew", step)];
  });
  for (const { members, last } of alarms.open) {
    for (const member of members) {
      if (!member.isOver && !alive.has(member)) ended.set(member.sensor, last);
      member.isOver = !alive.has(member);
    }
  }
  alarms.ended = [...ended].filter(([, last]) => last >= step - builder.rules.day);
  alarms.open = alarms.open.filter((event) => alive.has(event));
  return changes;
}
