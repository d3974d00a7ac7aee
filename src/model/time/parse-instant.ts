// Reads the time of an update as publishers write it.

const CLOCK = String.raw`(?:[T ,]+(?<hour>\d\d?)[:.](?<minute>\d\d)(?:[:.](?<second>\d\d(?:\.\d{1,3})?)(?:[.,]?\d+)?)? ?(?<half>[AP]M)?)? ?(?<zone>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?`;
const FORMS = [
  String.raw`(?<year>\d{4})[-/.]?(?<month>\d\d)[-/.]?(?<day>\d\d)`,
  String.raw`(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)`,
  String.raw`(?<day>\d\d?)(?<mark>[-/.]) ?(?<month>\d\d?)[-/.] ?(?<year>\d{4})`,
  String.raw`(?:[a-z]+,? )?(?<day>\d\d?)[ -](?<month>[a-z]{3})[a-z]*\.?[ -](?<year>\d{4})`,
  String.raw`(?:[a-z]+,? )?(?<month>[a-z]{3})[a-z]*\.? (?<day>\d\d?),? (?<year>\d{4})`,
].map((date) => new RegExp(`^${date}${CLOCK}$`, 'i'));
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/**
 * A date, with or without a time and a zone, in ISO 8601. Undefined if the text is none. In
 * `03/04/2024` the day is first, unless the time has AM or PM.
 */
export function parseInstant(text: string): string | undefined {
  const parts = FORMS.map((form) => form.exec(text.trim())?.groups).find(Boolean);
  if (!parts) return undefined;
  const { year, mark, hour, minute, second, half, zone } = parts;
  const named = MONTHS.indexOf(parts['month']?.toLowerCase() ?? '') + 1;
  let [day, month] = [Number(parts['day']), named || Number(parts['month'])];
  if (mark && (month > 12 || (mark === '/' && half && day <= 12))) [day, month] = [month, day];
  const date = `${year}-${twoDigits(month)}-${twoDigits(day)}`;
  if (new Date(date).getUTCDate() !== day) return undefined;
  if (hour === undefined) return date;

  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const clock = `${date}T${twoDigits(hours)}:${minute}:${second ?? '00'}`;
  if (Number.isNaN(Date.parse(`${clock}Z`))) return date;
  if (zone === undefined) return clock;
  const [, offset, minutes = '00'] = /^([+-]\d\d):?(\d\d)?$/.exec(zone) ?? [];
  const zoned = clock + (offset ? `${offset}:${minutes}` : 'Z');
  return Number.isNaN(Date.parse(zoned)) ? date : zoned;
}

/** The moment of what `parseInstant` gives. A time without a zone is taken as UTC. */
export function instantOf(iso: string): Date {
  return new Date(/T[\d:.]+$/.test(iso) ? `${iso}Z` : iso);
}

export function latestOf(times: readonly string[]): string | undefined {
  return times.toSorted((a, b) => instantOf(a).getTime() - instantOf(b).getTime()).at(-1);
}

function twoDigits(value: number): string {
  return String(value).padStart(2, '0');
}
