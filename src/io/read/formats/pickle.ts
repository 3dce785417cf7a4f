// Python's pickle protocol 0, in which PyTables stores attributes. Nothing is run: a call is only noted.

export type Pickled = null | number | string | Pickled[] | Map<Pickled, Pickled> | Call;

export class Call {
  state: Pickled = null;

  /** `name` is as in "datetime.timezone", or is itself a call. */
  constructor(
    readonly name: Pickled,
    readonly args: Pickled[],
  ) {}
}

const ESCAPED: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

const unicodeText = (line: string): string =>
  line.replace(/\\u([\da-f]{4})|\\U(000[\da-f]{5})/gi, (_, short, long) =>
    String.fromCodePoint(parseInt(short ?? long, 16)),
  );

/** Python 2's strings. */
const quotedText = (line: string): string =>
  line
    .slice(1, -1)
    .replace(/\\x(..)|\\(.)/g, (_, code, letter) =>
      code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPED[letter] ?? letter),
    );

/** Takes a byte a character. Undefined for text that is no such pickle. */
export function unpickle(text: string): Pickled | undefined {
  const stack: Pickled[] = [];
  const marks: number[] = [];
  const memo = new Map<string, Pickled>();
  let at = 0;
  const line = (): string => {
    const end = text.indexOf("\n", at);
    const found = text.slice(at, end);
    at = end < 0 ? text.length : end + 1;
    return found;
  };
  const pop = (): Pickled => stack.pop() ?? null;
  const sinceMark = (): Pickled[] => stack.splice(marks.pop() ?? 0);
  // An id may be too long for a double.
  const whole = (digits: string): Pickled => (Number.isSafeInteger(+digits) ? +digits : digits);
  const values: Record<string, () => Pickled> = {
    N: () => null,
    I: () => whole(line()),
    L: () => whole(line().replace(/L$/, "")),
    F: () => Number(line()),
    V: () => unicodeText(line()),
    S: () => quotedText(line()),
    c: () => `${line()}.${line()}`,
    g: () => memo.get(line()) ?? null,
    l: sinceMark,
    t: sinceMark,
    d: () => (sinceMark(), new Map()),
    R() {
      const [args, name] = [pop(), pop()];
      return new Call(name, Array.isArray(args) ? args : []);
    },
  };

  while (at < text.length) {
    const code = text[at++];
    if (code === ".") return at === text.length && stack.length === 1 ? stack[0] : undefined;
    if (Object.hasOwn(values, code)) stack.push(values[code]());
    else if (code === "(") marks.push(stack.length);
    else if (code === "p") memo.set(line(), stack.at(-1) ?? null);
    else {
      const [value, key, target] = [pop(), code === "s" ? pop() : null, stack.at(-1)];
      if (code === "a" && Array.isArray(target)) target.push(value);
      else if (code === "s" && target instanceof Map) target.set(key, value);
      else if (code === "b" && target instanceof Call) target.state = value;
      else return undefined;
    }
  }
  return undefined;
}

/** The value under some keys, each inside the last. */
export function lookUp(value: Pickled | undefined, ...keys: (string | number)[]): Pickled {
  return keys.reduce<Pickled>(
    (inner, key) =>
      (inner instanceof Map ? inner.get(key) : Array.isArray(inner) ? inner[Number(key)] : null) ?? null,
    value ?? null,
  );
}
