// A recording's steps, for an engine that takes them as if they had not yet happened.
import { InputError } from "../errors";
import { sliceSteps, stepOf } from "../series/series";
import { readLabel } from "../series/timeline";
import { leadAt } from "./clock";
import type { Engine, StepResult } from "./engine";
import type { History } from "./learn";

export function historyBefore(recording: History, end: number): History {
  if (end === recording.series.steps) return recording;
  return {
    ...recording,
    series: sliceSteps(recording.series, 0, end),
    times: recording.times?.slice(0, end),
    timeLabels: recording.timeLabels?.slice(0, end),
  };
}

export function pushStep(engine: Engine, { series, times, timeLabels }: History, step: number): StepResult {
  const { values } = stepOf(series, step);
  const position = times && engine.positionOf(times[step]);
  if (times && !(position! > engine.state.position))
    throw new InputError(
      `step ${step} is at a time of day or of the week that no step of the history has; give a later \`from\``,
    );
  if (!times) return engine.push(values);
  const lead = leadAt(engine.state.clock!, times[step], readLabel(timeLabels?.[step]), times[step - 1]);
  return engine.push(values, { position: position!, lead });
}
