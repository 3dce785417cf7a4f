// A synthetic stand-in for the paper's Guangzhou metro flows, which are not public.
import type { Matrix } from "ml-matrix";
import { requireKnown, requireWhole, requireWithin } from "../../checks";
import type { TrueEvent } from "../../metrics/event-metrics";
import type { Link, Station } from "../../series/network";
import { type Clock, clockOf } from "../../series/timetable";
import { toMatrix } from "../../series/convert";
import { stepAt, STEPS, TIMETABLE } from "./calendar";
import { drawCounts, expectedFlows } from "./flows";
import {
  focusStations,
  HALTED_STATIONS,
  nearestStations,
  type Incident,
  INCIDENT_DAY,
  mainIncident,
  smallerIncidents,
} from "./incidents";
import { buildLayout, type Layout } from "./layout";

export interface MetroOptions {
  seed?: number;
  /** Keeps only so many of the 159 stations, those nearest the incident, for a quicker study. */
  sensors?: number;
  /** Noise beyond Poisson's, as a share of the flow, from 0 to 1. */
  dispersion?: number;
}

export interface MetroData extends Clock {
  /** Passengers who board, stations x steps. */
  matrix: Matrix;
  sensorNames: string[];
  network: { stations: Station[]; links: Link[] };
  /** The expected flow, had nothing happened. */
  lowRank: Matrix;
  /** The passengers that the events added or took away. */
  sparse: Matrix;
  /** 1 in the events, else 0. */
  labels: Matrix;
  /** The incident of 26 July, then the smaller ones in order of time. */
  events: TrueEvent[];
  /** The rows of the two stations between which service stops on 26 July. */
  focus: [number, number];
  /** Four passengers in the last slot of that day: no anomaly, but the xi-sigma rule flags it. */
  nightBlip: { sensor: number; step: number };
  notes: string[];
  warnings: string[];
}

export const METRO_DEFAULTS: Readonly<Required<MetroOptions>> = { seed: 1, sensors: 159, dispersion: 0.025 };

const BLIP = { hour: 23.75, passengers: 4 };

function toEvent({ kind, changes }: Incident): TrueEvent {
  const steps = changes.map(({ step }) => step);
  const sensors = [...new Set(changes.map(({ sensor }) => sensor))].sort((first, second) => first - second);
  return { start: Math.min(...steps), end: Math.max(...steps), sensors, kind };
}

function wholeMetro(layout: Layout, seed: number, dispersion: number): MetroData {
  const expected = expectedFlows(layout.stops, seed);
  const ordinary = drawCounts(expected, seed, dispersion);
  const focus = focusStations(layout);
  const nightBlip = { sensor: focus[1], step: stepAt(INCIDENT_DAY, BLIP.hour) };
  ordinary[nightBlip.sensor * STEPS + nightBlip.step] = BLIP.passengers;

  const incidents = [mainIncident(layout), ...smallerIncidents(layout, seed)];
  const [counts, labels] = [ordinary.slice(), new Float64Array(ordinary.length)];
  for (const { sensor, step, factor } of incidents.flatMap(({ changes }) => changes)) {
    const cell = sensor * STEPS + step;
    counts[cell] = Math.round(factor * ordinary[cell]);
    labels[cell] = 1;
  }

  const matrix = (values: Float64Array): Matrix =>
    toMatrix({ sensors: layout.stops.length, steps: STEPS, values });
  return {
    matrix: matrix(counts),
    sensorNames: layout.stops.map(({ name }) => name),
    ...clockOf(TIMETABLE),
    network: {
      stations: layout.stops.map(({ name, lon, lat }) => ({ name, lon, lat })),
      links: layout.links,
    },
    lowRank: matrix(expected),
    sparse: matrix(counts.map((count, cell) => count - ordinary[cell])),
    labels: matrix(labels),
    events: incidents.map(toEvent),
    focus,
    nightBlip,
    notes: [`The flows and the network are synthetic, from seed ${seed}.`],
    warnings: [],
  };
}

function keepStations(metro: MetroData, rows: number[]): MetroData {
  const { network, focus, nightBlip } = metro;
  const renumber = (row: number): number => rows.indexOf(row);
  const links = network.links.map((link) => ({ ...link, from: renumber(link.from), to: renumber(link.to) }));
  const events = metro.events.map((event) => ({
    ...event,
    sensors: event.sensors.map(renumber).filter((row) => row >= 0),
  }));
  return {
    ...metro,
    matrix: metro.matrix.subMatrixRow(rows),
    lowRank: metro.lowRank.subMatrixRow(rows),
    sparse: metro.sparse.subMatrixRow(rows),
    labels: metro.labels.subMatrixRow(rows),
    sensorNames: rows.map((row) => metro.sensorNames[row]),
    network: {
      stations: rows.map((row) => network.stations[row]),
      links: links.filter(({ from, to }) => from >= 0 && to >= 0),
    },
    events: events.filter(({ sensors }) => sensors.length > 0),
    focus: [renumber(focus[0]), renumber(focus[1])],
    nightBlip: { ...nightBlip, sensor: renumber(nightBlip.sensor) },
  };
}

/** Synthetic boarding flows at 159 stations on 20 weekdays, with their network and their truth. */
export function generateMetro(options: MetroOptions = {}): MetroData {
  requireKnown("generateMetro", options, Object.keys(METRO_DEFAULTS));
  const {
    seed = METRO_DEFAULTS.seed,
    sensors = METRO_DEFAULTS.sensors,
    dispersion = METRO_DEFAULTS.dispersion,
  } = options;
  requireWhole("seed", seed, 0);
  requireWhole("sensors", sensors, HALTED_STATIONS, METRO_DEFAULTS.sensors);
  requireWithin("dispersion", dispersion, 0, 1);
  const layout = buildLayout();
  const metro = wholeMetro(layout, seed, dispersion);
  return sensors === layout.stops.length ? metro : keepStations(metro, nearestStations(layout, sensors));
}
