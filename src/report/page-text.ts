const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Text that HTML shows as typed, in an element or a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

/** A replacer would do the same, but JSON.stringify would call it for every number. */
function withPlainArrays(value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  if (Array.isArray(value)) return value.some(isObject) ? value.map(withPlainArrays) : value;
  if (!isObject(value) || "toJSON" in value) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, withPlainArrays(item)]));
}

/** JSON that cannot end the script element it stands in. NaN becomes null, which Plotly draws as a gap. */
export function embedJson(value: unknown): string {
  return JSON.stringify(withPlainArrays(value)).replaceAll("<", "\\u003c");
}
