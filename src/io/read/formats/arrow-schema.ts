// Parquet has no place for a time zone or a duration's unit, so pyarrow and Polars store Arrow's schema beside it.
// It is a FlatBuffer: https://github.com/apache/arrow/blob/main/format/Schema.fbs

export interface ArrowType {
  readonly zone?: string;
  readonly durationUnit?: string;
}

const TYPE = { timestamp: 10, duration: 18 };
const UNITS = ["s", "ms", "us", "ns"];
/** The places of fields in their tables. */
const FIELD = { schema: 2, fields: 1, name: 0, typeId: 2, type: 3, zone: 1, unit: 0 };

/** By column. Throws a RangeError where the schema is damaged. */
export function arrowTypes(base64: string): Map<string, ArrowType> {
  const bytes = Buffer.from(base64, "base64");
  const follow = (at: number): number => at + bytes.readUInt32LE(at);
  const field = (table: number, place: number): number | undefined => {
    const index = table - bytes.readInt32LE(table);
    const offset = 4 + 2 * place < bytes.readUInt16LE(index) ? bytes.readUInt16LE(index + 4 + 2 * place) : 0;
    return offset === 0 ? undefined : table + offset;
  };
  const inner = (table: number, place: number): number => follow(field(table, place) ?? -1);
  const byte = (table: number, place: number): number | undefined => bytes[field(table, place) ?? -1];
  const text = (table: number, place: number): string | undefined => {
    if (field(table, place) === undefined) return undefined;
    const at = inner(table, place);
    return bytes.toString("utf8", at + 4, at + 4 + bytes.readUInt32LE(at));
  };

  // The message follows its length, and in newer files a marker.
  const message = follow(bytes.readInt32LE(0) === -1 ? 8 : 4);
  const columns = inner(inner(message, FIELD.schema), FIELD.fields);
  const types = new Map<string, ArrowType>();
  for (let at = 0; at < bytes.readUInt32LE(columns); at++) {
    const column = follow(columns + 4 + 4 * at);
    const [name = "", id, type] = [
      text(column, FIELD.name),
      byte(column, FIELD.typeId),
      inner(column, FIELD.type),
    ];
    if (id === TYPE.timestamp) types.set(name, { zone: text(type, FIELD.zone) });
    if (id === TYPE.duration) types.set(name, { durationUnit: UNITS[byte(type, FIELD.unit) ?? 1] });
  }
  return types;
}
