import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { planDft } from "../../src/tensor/dft";

describe("planDft", () => {
  it("equals the defining sum at every length, on reuse too", () => {
    const random = seedrandom("dft");
    for (const length of [...Array.from({ length: 33 }, (_, index) => index + 1), 72, 97, 288]) {
      const dft = planDft(length);
      for (let use = 0; use < 2; use++) {
        const signal = Float64Array.from({ length: 2 * length }, () => random() - 0.5);
        const spectrum = dft(signal);
        for (let frequency = 0; frequency < length; frequency++) {
          let [real, imaginary] = [0, 0];
          for (let step = 0; step < length; step++) {
            const angle = (-2 * Math.PI * ((frequency * step) % length)) / length;
            real += signal[2 * step] * Math.cos(angle) - signal[2 * step + 1] * Math.sin(angle);
            imaginary += signal[2 * step] * Math.sin(angle) + signal[2 * step + 1] * Math.cos(angle);
          }
          const error = Math.hypot(spectrum[2 * frequency] - real, spectrum[2 * frequency + 1] - imaginary);
          assert.ok(error < 1e-13, `length ${length}, frequency ${frequency}: off by ${error}`);
        }
      }
    }
  });
});
