// Kernels' processes that wait for another notebook. A new one spends seconds on loading and on V8's optimiser.
import { Kernel, type KernelOptions } from "./kernel";

export class SpareKernels {
  private readonly spares: Kernel[] = [];

  /** `areWanted` tells whether a kernel that is done now could serve a later notebook. */
  constructor(readonly areWanted: () => boolean) {}

  /** One of this folder and language, or else a new one. Any other would only take a share of the cores. */
  async take(options: KernelOptions): Promise<Kernel> {
    const place = this.spares.findIndex(
      ({ options: { folder, javascript } }) => folder === options.folder && javascript === options.javascript,
    );
    const [spare] = place < 0 ? [] : this.spares.splice(place, 1);
    if (!spare || !this.areWanted()) await this.close();
    if (!spare) return Kernel.open(options);
    spare.options.onMessage = options.onMessage;
    return spare;
  }

  async giveBack(kernel: Kernel): Promise<void> {
    this.spares.push(kernel);
    await this.closeUnwanted();
  }

  async closeUnwanted(): Promise<void> {
    if (!this.areWanted()) await this.close();
  }

  async close(): Promise<void> {
    await Promise.all(this.spares.splice(0).map((kernel) => kernel.close()));
  }
}
