import FFT from "fft.js";

/** Complex numbers, interleaved: real, imaginary, real, ... */
type Signal = Float64Array;

/** The unscaled forward discrete Fourier transform of one length, any length, planned once. */
export function planDft(length: number): (signal: Signal) => Signal {
  if (length === 1) return (signal) => signal.slice();
  return (length & (length - 1)) === 0 ? planPowerOfTwo(length) : planBluestein(length);
}

function planPowerOfTwo(length: number): (signal: Signal) => Signal {
  const fft = new FFT(length);
  return (signal) => {
    const spectrum = new Float64Array(2 * length);
    fft.transform(spectrum, signal);
    return spectrum;
  };
}

/** As 2 j k = j^2 + k^2 - (k - j)^2, the transform is a convolution with a chirp, which may be padded. */
function planBluestein(length: number): (signal: Signal) => Signal {
  const padded = 2 ** Math.ceil(Math.log2(2 * length - 1));
  const fft = new FFT(padded);
  const chirp = new Float64Array(2 * length);
  const kernel = new Float64Array(2 * padded);
  for (let index = 0; index < length; index++) {
    // Reduced while still a whole number: a large angle would lose digits.
    const angle = (Math.PI * ((index * index) % (2 * length))) / length;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * index);
    for (const place of [index, (padded - index) % padded]) {
      kernel.set([Math.cos(angle), Math.sin(angle)], 2 * place);
    }
  }
  const kernelSpectrum = new Float64Array(2 * padded);
  fft.transform(kernelSpectrum, kernel);

  const work = new Float64Array(2 * padded);
  const spectrum = new Float64Array(2 * padded);
  return (signal) => {
    work.fill(0).set(signal);
    fft.transform(spectrum, multiplyInPlace(work, chirp));
    fft.inverseTransform(work, multiplyInPlace(spectrum, kernelSpectrum));
    return multiplyInPlace(work, chirp).slice(0, 2 * length);
  };
}

/** Multiplies the start of `target` by `factors`, entry by entry. */
function multiplyInPlace(target: Signal, factors: Signal): Signal {
  for (let at = 0; at < factors.length; at += 2) {
    const real = target[at] * factors[at] - target[at + 1] * factors[at + 1];
    target[at + 1] = target[at] * factors[at + 1] + target[at + 1] * factors[at];
    target[at] = real;
  }
  return target;
}
