// Labels, each kept once.
import { requireLabels } from "../limits";
import { ScannedLine } from "../formats/scanned-line";

/** A column's different texts, and each row's place among them. */
export interface Coded {
  readonly texts: readonly string[];
  readonly codes: Int32Array;
}

/** Numbers the different keys in order of appearance. */
export function encode<Key>(count: number, key: (index: number) => Key): { keys: Key[]; codes: Int32Array } {
  const known = new Map<Key, number>();
  const codes = new Int32Array(count);
  for (let index = 0; index < count; index++) {
    const each = key(index);
    let code = known.get(each);
    if (code === undefined) known.set(each, (code = known.size));
    codes[index] = code;
  }
  return { keys: [...known.keys()], codes };
}

/** Two columns as one, with a text for each pair that occurs. */
export function joinCoded(
  first: Coded,
  second: Coded,
  join?: (first: string, second: string) => string,
): Coded {
  const size = second.texts.length;
  const { keys, codes } = encode(first.codes.length, (row) => first.codes[row] * size + second.codes[row]);
  return {
    texts: keys.map((key) => join?.(first.texts[Math.floor(key / size)], second.texts[key % size]) ?? ""),
    codes,
  };
}

/** Each code's entry in `table`. A typed array's own `map` takes several times as long. */
export function recode(codes: Int32Array, table: ArrayLike<number>): Int32Array {
  const recoded = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) recoded[row] = table[codes[row]];
  return recoded;
}

/** A column of labels while it is read. */
export class Dictionary implements Coded {
  readonly texts: string[] = [];
  private readonly known = new Map<string, number>();
  private buffer = new Int32Array(64);
  private rows = 0;
  /** By code: the one that came after it last time. Long tables repeat their order, so this spares most searches. */
  private readonly followers: number[] = [];
  private last = 0;
  private highest = "";

  constructor(private readonly subject: string) {}

  get codes(): Int32Array {
    return this.buffer.subarray(0, this.rows);
  }

  /** Adds a row, and gives its code. A new text is copied, because a slice of a line would keep a whole chunk of the file alive. */
  add(text: string): number {
    return this.push(this.find(text) ?? this.enter(Buffer.from(text).toString()));
  }

  addScanned(row: ScannedLine, index: number): number {
    const likely = this.followers[this.last] ?? 0;
    if (row.holds(index, this.texts[likely])) return this.push(likely);
    return this.push(this.find(row.cell(index).trim()) ?? this.enter(row.copy(index).trim()));
  }

  private push(code: number): number {
    if (this.rows === this.buffer.length) {
      const { buffer } = this;
      (this.buffer = new Int32Array(2 * this.rows)).set(buffer);
    }
    this.followers[this.last] = code;
    return (this.last = this.buffer[this.rows++] = code);
  }

  private find(text: string): number | undefined {
    // A text that sorts after all others is new. So a column of rising times is never indexed.
    if (text > this.highest) return void (this.highest = text);
    for (let code = this.known.size; code < this.texts.length; code++) this.known.set(this.texts[code], code);
    return this.known.get(text);
  }

  private enter(text: string): number {
    requireLabels(this.texts.length + 1, this.subject, "different texts");
    return this.texts.push(text) - 1;
  }
}
