// The steps since the monitor was last saved. A record is a position, a lead, the values, a checksum, and a byte that says "printed".
import { createHash } from "node:crypto";
import fs from "node:fs";
import type { Moment } from "../online/clock";

const CHECK_BYTES = 7;
const PRINTED = Uint8Array.of(1);

export interface Entry {
  moment: Moment;
  values: Float64Array;
  isPrinted: boolean;
}

export class Journal {
  /** Whole records so far. */
  length = 0;
  readonly recordBytes: number;
  private readonly descriptor: number;
  private readonly numbers: Float64Array;
  private readonly record: Buffer;

  constructor(file: string, sensors: number) {
    // Not in append mode, where Linux would put the printed mark at the end too.
    this.descriptor = fs.openSync(file, fs.constants.O_RDWR | fs.constants.O_CREAT);
    this.numbers = new Float64Array(sensors + 3);
    this.record = Buffer.from(this.numbers.buffer);
    this.recordBytes = this.record.length;
  }

  private checksum(): Buffer {
    return createHash("sha256").update(this.record.subarray(0, -8)).digest().subarray(0, CHECK_BYTES);
  }

  /** The first records in order, as far as they are whole. */
  *read(most: number): Generator<Entry> {
    const { descriptor, record, numbers, recordBytes } = this;
    while (
      this.length < most &&
      fs.readSync(descriptor, record, 0, recordBytes, this.length * recordBytes) === recordBytes
    ) {
      if (!this.checksum().equals(record.subarray(-8, -1))) break;
      this.length++;
      const moment = { position: numbers[0], lead: Number.isNaN(numbers[1]) ? undefined : numbers[1] };
      yield { moment, values: numbers.slice(2, -1), isPrinted: record.at(-1) === 1 };
    }
  }

  /** Drops what was not read, and tells whether that was damage. A torn last record is none: its step was never printed. */
  dropRest(): boolean {
    const rest = fs.fstatSync(this.descriptor).size - this.length * this.recordBytes;
    fs.ftruncateSync(this.descriptor, this.length * this.recordBytes);
    return rest >= this.recordBytes;
  }

  sync(): void {
    fs.fdatasyncSync(this.descriptor);
  }

  /** A step with lines to print reaches the disk first, so that not even a power cut forgets an alarm. */
  append({ moment, values, isPrinted }: Entry): void {
    const { descriptor, record, numbers, recordBytes } = this;
    numbers.set([moment.position, moment.lead ?? NaN]);
    numbers.set(values, 2);
    record.set([...this.checksum(), Number(isPrinted)], recordBytes - 8);
    for (let done = 0; done < recordBytes;)
      done += fs.writeSync(descriptor, record, done, recordBytes - done, this.length * recordBytes + done);
    if (!isPrinted) this.sync();
    this.length++;
  }

  /** Of the last record. It overwrites a byte, so it needs no room on the disk. */
  markPrinted(): void {
    fs.writeSync(this.descriptor, PRINTED, 0, 1, this.length * this.recordBytes - 1);
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}
