import { unreadable, type Report, type Spot } from '../../../import/report.js';
import type { SlicerSettings } from '../../../model/slicer.js';
import { quote } from '../../../model/suggest.js';
import { isTimeZone, TIME_ZONE_EXAMPLE } from '../../../model/time/zone.js';
import { readJson } from '../files.js';
import { isRecord } from '../json.js';

export const DEFAULT_SETTINGS: SlicerSettings = {
  info: {},
  jsonRecordLimit: 1000,
  firstWeekday: 0,
};

/** A line of a slicer.ini. */
export interface Setting extends Spot {
  readonly section: string;
  readonly key: string;
  readonly value: string;
}

// prettier-ignore
const INFO_KEYS = ['name', 'label', 'description', 'copyright', 'license', 'maintainer', 'contributors',
  'visualizers', 'keywords', 'related'];
const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

/** Whether a line of a slicer.ini is one that `readServerSettings` takes. */
export function isServerSetting({ section, key }: Setting): boolean {
  if (/^info$/i.test(section)) return [...INFO_KEYS, 'visualizer'].includes(key);
  return /^(server (json_record_limit|allow_cors_origin)|workspace (first_weekday|timezone)|(data)?store include_(summary|cell_count))$/i.test(
    `${section} ${key}`,
  );
}

/** What is wrong here is only warned of, unless the models' figures depend on it. */
export async function readServerSettings(
  settings: readonly Setting[],
  infoFile: Setting | undefined,
  report: Report,
): Promise<SlicerSettings> {
  function numberAt(
    key: string,
    wanted: string,
    read: (text: string) => number,
  ): number | undefined {
    const setting = settings.find((one) => one.key === key);
    if (!setting) return undefined;
    const number = read(setting.value.toLowerCase());
    if (number >= 0) return number;
    report.warn(key, setting, `${quote(key)} should be ${wanted}, so it is not used.`);
    return undefined;
  }
  const limit = numberAt('json_record_limit', 'a whole number above 0', (text) =>
    /^[1-9]\d{0,14}$/.test(text) ? Number(text) : -1,
  );
  const weekday = numberAt('first_weekday', 'from 0 to 6, or a day such as "sunday"', (text) =>
    /^[0-6]$/.test(text) ? Number(text) : WEEKDAYS.indexOf(text),
  );
  const isOn = (key: string): boolean | undefined => {
    const read = (text: string): number =>
      [/^(false|no|0|off)$/, /^(true|yes|1|on)$/].findIndex((words) => words.test(text));
    const flag = numberAt(key, 'yes or no', read);
    return flag === undefined ? undefined : flag === 1;
  };

  const zone = settings.find(({ key, value }) => key === 'timezone' && value !== '');
  if (zone && !isTimeZone(zone.value))
    throw unreadable(zone, `"timezone" should be ${TIME_ZONE_EXAMPLE}.`);

  const written = Object.fromEntries(settings.map(({ key, value }) => [key, value]));
  const { visualizer: url, name = 'Default', label = name } = written;
  const all: Record<string, unknown> = {
    ...written,
    ...(url && { visualizers: [{ label, url }] }),
    ...(infoFile && (await readInfoFile(infoFile, report))),
  };
  return {
    info: Object.fromEntries(
      INFO_KEYS.flatMap((key) => (all[key] == null ? [] : [[key, all[key]]])),
    ),
    jsonRecordLimit: limit ?? DEFAULT_SETTINGS.jsonRecordLimit,
    firstWeekday: weekday ?? DEFAULT_SETTINGS.firstWeekday,
    timeZone: zone?.value,
    includesSummary: isOn('include_summary'),
    includesCellCount: isOn('include_cell_count'),
    corsOrigin: written['allow_cors_origin'] || undefined,
  };
}

async function readInfoFile(setting: Setting, report: Report): Promise<Record<string, unknown>> {
  const json = await readJson(setting.value, report).catch(() => undefined);
  if (isRecord(json?.value)) return json.value;
  report.warn('info_file', setting, `${setting.value} is not a file with a JSON object in it.`);
  return {};
}
