// Numbers as JavaScript writes them: the fewest digits that read back exactly, by Giulietti's Schubfach method (2020).

const LOW_HALF: u64 = 0xffffffff;
const ZEROS: u64 = ((<u64>0x30303030) << 32) | 0x30303030;

/** `powers` holds 10^k from this k on, each as 128 bits rounded up, the low word first. */
const LEAST_POWER = -292;

// Characters.
const LINE = 0x0a, QUOTE = 0x22, PLUS = 0x2b, COMMA = 0x2c, MINUS = 0x2d, POINT = 0x2e, ZERO = 0x30, E = 0x65; // prettier-ignore

/** The upper 64 bits of a product. */
function upperProduct(a: u64, b: u64): u64 {
  const middle = (a >> 32) * (b & LOW_HALF) + (((a & LOW_HALF) * (b & LOW_HALF)) >> 32);
  return (a >> 32) * (b >> 32) + (middle >> 32) + (((middle & LOW_HALF) + (a & LOW_HALF) * (b >> 32)) >> 32);
}

/** The whole part of `value` times a power, made odd if a fraction was dropped. */
function timesPower(value: u64, power: usize): u64 {
  const carried = inline.always(upperProduct(value, load<u64>(power)));
  const fraction = value * load<u64>(power, 8) + carried;
  return (
    (inline.always(upperProduct(value, load<u64>(power, 8))) + u64(fraction < carried)) | u64(fraction > 1)
  );
}

/** Set by `shortestDigits`: the power of ten that its digits stand for. */
let exponent: i32;

/** Of a finite number above 0. */
function shortestDigits(bits: u64, powers: usize): u64 {
  const value = reinterpret<f64>(bits);
  exponent = 0;
  // Much data is counts, which are their own digits.
  if (value < 1e15 && trunc(value) == value) return <u64>(<i64>value);
  const fraction = bits & (((<u64>1) << 52) - 1), biased = <i32>(bits >> 52); // prettier-ignore
  const mantissa = fraction | (u64(biased > 0) << 52), binary = max(biased, 1) - 1075; // prettier-ignore
  // Under a power of two, the next number is half as far.
  const isUneven = fraction == 0 && biased > 1;
  // The constants are log10(2), log10(4 / 3) and log2(10) in fixed point.
  exponent = (binary * 1262611 - (isUneven ? 524031 : 0)) >> 22;
  const shift = <u64>(binary + ((-exponent * 1741647) >> 19) + 1);
  const power = powers + (-exponent - LEAST_POWER) * 16;

  // In quarters of a last digit: the number, and the least and the most that would read back as it.
  const own = timesPower((4 * mantissa) << shift, power);
  const least = timesPower((4 * mantissa - 2 + u64(isUneven)) << shift, power) + (mantissa & 1);
  const most = timesPower((4 * mantissa + 2) << shift, power) - (mantissa & 1);
  const below = own >> 2, round = below - (below % 10); // prettier-ignore
  if (round > 0 && least <= 4 * round != 4 * round + 40 <= most)
    return least <= 4 * round ? round : round + 10;
  if (least <= 4 * below != 4 * below + 4 <= most) return below + u64(least > 4 * below);
  return below + u64(own + (below & 1) > 4 * below + 2);
}

/** The 8 digits of a number under 10^8, one in each byte, by halving all parts at once. */
function spreadDigits(value: u32): u64 {
  const fours = (<u64>(value / 10000)) | ((<u64>(value % 10000)) << 32);
  const hundreds = ((fours * 10486) >> 20) & (((<u64>0x7f) << 32) | 0x7f);
  const twos = hundreds | ((fours - 100 * hundreds) << 16);
  const tens = ((twos * 103) >> 10) & (((<u64>0xf000f) << 32) | 0xf000f);
  return tens | ((twos - 10 * tens) << 8);
}

/** Copies whole vectors, so it may write 32 bytes. */
function append(to: usize, from: usize, length: i32): usize {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  return to + length;
}

function appendByte(to: usize, byte: i32): usize {
  store<u8>(to, byte);
  return to + 1;
}

/** `work` is 128 bytes of "0". The digits go to the end of its first 32. */
function appendNumber(to: usize, value: f64, powers: usize, work: usize): usize {
  if (value == 0) return appendByte(to, ZERO);
  store<u8>(to, MINUS);
  to += usize(value < 0);
  const digits = shortestDigits(reinterpret<u64>(abs(value)), powers);
  const upper = <u32>(digits / 100_000_000), top = upper / 100_000_000; // prettier-ignore
  const high = spreadDigits(upper % 100_000_000), low = spreadDigits(<u32>digits - upper * 100_000_000); // prettier-ignore
  store<u8>(work, ZERO + top, 15);
  store<u64>(work, high + ZEROS, 16);
  store<u64>(work, low + ZEROS, 24);
  const start = top ? 15 : 16 + <i32>((high ? ctz(high) : 64 + ctz(low)) >> 3);
  const end = 32 - <i32>((low ? clz(low) : 64 + clz(high)) >> 3);
  // The decimal point comes after `point` of the `count` digits.
  const first = work + start, count = end - start, point = 32 - start + exponent; // prettier-ignore

  if (point > -6 && point <= 21) {
    to = point > 0 ? append(to, first, point) : appendByte(to, ZERO);
    return point >= count ? to : append(appendByte(to, POINT), first + point, count - point);
  }
  to = append(to, first, 1);
  if (count > 1) to = append(appendByte(to, POINT), first + 1, count - 1);
  to = appendByte(appendByte(to, E), point > 0 ? PLUS : MINUS);
  const size = abs(point - 1);
  for (let unit = 100; unit > 0; unit /= 10)
    if (size >= unit) to = appendByte(to, ZERO + ((size / unit) % 10));
  return to;
}

/** Copies a CSV field and the comma that ends it. Returns their length. */
function copyField(to: usize, from: usize): usize {
  let length: usize = 0;
  for (let byte = 0, isQuoted = false; isQuoted || byte != COMMA; length++) {
    byte = load<u8>(from + length);
    store<u8>(to + length, byte);
    if (byte == QUOTE) isQuoted = !isQuoted;
  }
  return length;
}

/**
 * A run of a table's cells as CSV. `place` holds their count and the first one's column, and gets the text's length.
 * With `isLabelled`, each line starts with the next field of `labels`. A gap is empty, unless its line would then be.
 */
// prettier-ignore
export function formatCells(
  task: usize, scratch: usize, stride: usize, cells: usize, place: usize, labels: usize, text: usize,
  columns: usize, isLabelled: bool, powers: usize,
): void {
  cells += task * stride; place += task * stride; labels += task * stride; text += task * stride;
  for (let at = scratch; at < scratch + 128; at += 8) store<u64>(at, ZEROS);
  let to = text, column = <usize>load<f64>(place, 8);
  for (const end = cells + 8 * <usize>load<f64>(place); cells < end; cells += 8) {
    const length = column == 0 && isLabelled ? copyField(to, labels) : 0;
    labels += length; to += length;
    if (isFinite(load<f64>(cells))) to = appendNumber(to, load<f64>(cells), powers, scratch);
    else if (columns == 1 && !isLabelled) to = appendByte(appendByte(appendByte(to, 0x4e), 0x61), 0x4e); // NaN
    if (++column == columns) column = 0;
    to = appendByte(to, column == 0 ? LINE : COMMA);
  }
  store<f64>(place, <f64>(to - text));
}
