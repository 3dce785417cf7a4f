// The fast operator as users call it.
import type { Matrix } from "ml-matrix";
import { refuse, requireKnown, requireWhole, requireWithin } from "../checks";
import { InputError } from "../errors";
import { defaultThreads } from "../kernels/threads";
import { type Data, toMatrix, toSeries } from "../series/convert";
import { unitOf } from "../series/series";
import { openOperator } from "./operator";
import { type Gain, softGain } from "./thresholder";

export type { Gain };

export interface HankelSvtOptions {
  /** Length of the window in steps. With 1, the singular values are the matrix's own. */
  tau: number;
  /** Singular values up to this become 0. With 0 the gain sees them all, which is slower. */
  threshold: number;
  /** By default the paper's, 1 - threshold / singularValue. */
  gain?: Gain;
  /** The most threads to use; all cores by default. */
  threads?: number;
  signal?: AbortSignal;
}

/**
 * Hankelizes the data, multiplies each singular value above the threshold by its gain, and averages back to a matrix,
 * all without building the tensor. Its threads are given back before it returns.
 */
export async function hankelSvt(data: Data, options: HankelSvtOptions): Promise<Matrix> {
  requireKnown("hankelSvt", options ?? {}, ["tau", "threshold", "gain", "threads", "signal"]);
  const { tau, threshold, gain = softGain, threads = defaultThreads(), signal } = options ?? {};
  const series = toSeries(data);
  const { sensors, steps, values } = series;
  requireWhole("tau", tau, 1, steps);
  requireWithin("threshold", threshold, 0);
  requireWhole("threads", threads, 1);
  if (typeof gain !== "function")
    refuse("gain", gain, "a function such as (sigma, threshold) => 1 - threshold / sigma");

  // A power of two changes no digit, and keeps the Gram matrices clear of overflow.
  const unit = unitOf(values);
  for (let cell = 0; cell < values.length; cell++) {
    if (!Number.isNaN((values[cell] /= unit))) continue;
    const place = `sensor ${Math.floor(cell / steps)}, step ${cell % steps}`;
    throw new InputError(`hankelSvt needs every cell, and the data has a gap at ${place}; fill it first`);
  }
  const scaledGain: Gain = (value, _, index) => {
    const factor = gain(value * unit, threshold, index);
    if (Number.isFinite(factor)) return factor;
    throw new InputError(
      `\`gain\` gave ${factor} for the singular value ${value * unit}; return a finite number`,
    );
  };
  const operator = await openOperator({ sensors, steps, tau }, { threads, signal }, "iterates");
  await operator.threshold(values, threshold / unit, values, scaledGain).finally(() => operator.close());
  for (let cell = 0; cell < values.length; cell++) values[cell] *= unit;
  return toMatrix(series);
}
