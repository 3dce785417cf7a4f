// What a column's heading says of its role.

const ROLES = {
  /** As pandas, R and spreadsheets head a column of row numbers. */
  index: /^(|unnamed 0( 1)?|index|idx|level 0|row|row ?(number|names?|id)|no|nr|#|序号)$/,
  time: /^(t|ts|ds|dt|(local |utc |start |unix )?(date ?time|time ?stamp|time|date)( ?(utc|gmt|local|s|ms|sec|min|h))?|epoch|unix|(time ?)?(step|slot|index|id|bin)s?|interval|(settlement ?)?period|(service|operating|settlement|business|count|travel) ?(date|day)|time ?(of ?day|period|band)|(yy)?yymm(dd)?|hhmm|datum|zeit|uhrzeit|fecha|时间|日期|时刻|时段)$/,
  year: /^(year|yr|jahr|année|año|年|年份)$/,
  month: /^(month|monat|mois|mes|月|月份)$/,
  day: /^(day|day of month|tag|jour|día|日)$/,
  hour: /^(hour|hr|hour of day|stunde|heure|hora|小时)$/,
  minute: /^(minute|分钟)$/,
  /** Follows from the time, so it is no sensor. */
  calendar: /^(week|weekday|day ?of ?week|dow|(is )?(weekend|holiday)|quarter)$/,
  sensor:
    /^(id|name|code|unique id|(sensor|station|stop|detector|site|location|node|link|segment|road|counter|device|meter|series|zone|loop|origin|destination)s?( ?(id|name|code|no|number))?|variable|车站|站点|站名|车站名称)$/,
  position: /^(lon|lng|long|longitude|lat|latitude|经度|纬度)$/,
  value: /^(value|values|val|y)$/,
} as const;

export type Role = keyof typeof ROLES;

const LONGEST_ROLE = 24;

/** Lower case, with accents composed and one space for each run of punctuation. */
export function plainHeading(heading: string): string {
  return heading
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\-.:()[\]/]+/g, " ")
    .trim();
}

export function roleOf(heading: string): Role | undefined {
  // Wide tables have thousands of numbers or dates for headings.
  if (heading.length > LONGEST_ROLE || /^\d/.test(heading)) return undefined;
  const plain = plainHeading(heading);
  if (plain === "id") return "sensor";
  return (Object.keys(ROLES) as Role[]).find((role) => ROLES[role].test(plain));
}

export function isTimeRole(role: Role | undefined): boolean {
  return role !== undefined && ["time", "year", "month", "day", "hour", "minute"].includes(role);
}

/** The columns that the patterns fit, those of the most telling pattern first. */
export function columnsLike(headings: readonly string[], patterns: readonly RegExp[]): number[] {
  const plain = headings.map((heading) => plainHeading(heading.replace(/(?<=[a-z])(?=[A-Z])/g, " ")));
  return patterns.flatMap((pattern) =>
    plain.flatMap((heading, column) => (pattern.test(heading) ? column : [])),
  );
}

/** The first such column, or -1. */
export const columnLike = (headings: readonly string[], patterns: readonly RegExp[]): number =>
  columnsLike(headings, patterns)[0] ?? -1;

/** The headings of a span's end. */
export const END = [
  /(^| )(end|ends|finish|until|to|fin|ende|bis)( |$)|^end ?(time|date)|结束/,
  /^(stop|last)( time| date| day)?$/,
];
