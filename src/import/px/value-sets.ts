// PxWeb's value sets (.vs) and aggregations (.agg). A fault in one never stops the table's import.
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { glob } from 'tinyglobby';
import { codeOf, InputError, messageOf } from '../../model/errors.js';
import { comparable } from '../../model/language.js';
import { getOrCreate } from '../../model/maps.js';
import { quote } from '../../model/suggest.js';
import type { ReadOptions } from '../draft.js';
import { enforceSize } from '../limits.js';
import { unreadable, type Report, type Spot } from '../report.js';
import { FALLBACK_ENCODING, openText, readText } from '../text/encoding.js';
import { parseIni, type IniSection } from '../text/ini.js';

export interface Aggregation extends Spot {
  readonly name: string;
  readonly groups: readonly { code: string; text: string; members: readonly string[] }[];
  /** The value set's text for each of its codes. */
  readonly texts: ReadonlyMap<string, string | undefined>;
}

type Sections = (name: string) => IniSection;

/** The entries `1=`, `2=` and so on of a section. */
function entriesOf(section: IniSection): [key: string, text: string][] {
  return [...section].flatMap(([key, { text }]) => (/^\d+$/.test(key) ? [[key, text]] : []));
}

const listOf = (section: IniSection): string[] => entriesOf(section).map(([, text]) => text);

function sectionsOf(text: string, file: string): Sections {
  // On Windows an indented line is a line like any other.
  const parsed = parseIni(text.replace(/^[ \t]+/gm, '').replace('\x1A', ''), path.basename(file));
  const folded = new Map([...parsed].map(([name, section]) => [comparable(name), section]));
  return (name) => parsed.get(name) ?? folded.get(comparable(name)) ?? new Map();
}

/** The paths of a folder's entries whose names pass a test. These files come from Windows. */
async function entriesIn(folder: string, test: (lowerCase: string) => boolean): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names
    .filter((name) => test(comparable(name)))
    .sort()
    .map((name) => path.join(folder, name));
}

/** The value sets beside a table, and then those in the nearest `Aggregations` folder above it. */
async function valueSetFiles(table: string): Promise<string[]> {
  const start = path.dirname(path.resolve(table));
  const beside = await entriesIn(start, (name) => name.endsWith('.vs'));
  for (let folder = start; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    const [cwd] = await entriesIn(folder, (name) => name === 'aggregations');
    if (cwd) return [...beside, ...(await glob('**/*.[vV][sS]', { cwd, absolute: true })).sort()];
  }
  return beside;
}

/** Gives the aggregations of the first value set that lists a domain. */
export function aggregationFinder(
  table: string,
  options: ReadOptions,
  report: Report,
): (domain: string) => Promise<Aggregation[]> {
  async function read(file: string): Promise<string> {
    await enforceSize(file, options);
    return readText(await openText(file, report, undefined, options.encoding ?? FALLBACK_ENCODING));
  }
  async function orWarn<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof InputError) && codeOf(error) === undefined) throw error;
      report.warn(
        'bad grouping',
        { file: path.basename(table) },
        `groupings are left out, because of ${messageOf(error)}`,
      );
      return undefined;
    }
  }
  async function beside(file: string, name: string): Promise<string> {
    const [found] = await entriesIn(path.dirname(file), (one) => one === comparable(name));
    if (found) return found;
    throw unreadable(
      { file: path.basename(file) },
      `it needs ${quote(name)}, which is not beside it.`,
    );
  }

  async function readValues(file: string, section: Sections): Promise<Aggregation['texts']> {
    let [codes, texts] = [listOf(section('Valuecode')), listOf(section('Valuetext'))];
    // A long value set is cut off by stars, and listed whole in two files of its own.
    if (codes.includes('****')) {
      const lines = async (end: string): Promise<string[]> =>
        (await read(await beside(file, path.parse(file).name + end)))
          .split(/\r\n?|\n/)
          .map((line) => line.trim());
      [codes, texts] = [await lines('.vsc'), await lines('.vsn')];
    }
    return new Map(codes.map((code, at) => [code, texts[at]]));
  }

  async function readAggregation(file: string, texts: Aggregation['texts']): Promise<Aggregation> {
    const section = sectionsOf(await read(file), file);
    const groups = entriesOf(section('Aggreg')).map(([key, code]) => ({
      code,
      text: section('Aggtext').get(key)?.text ?? code,
      members: [...new Set(listOf(section(code)))].filter(
        (one) => texts.size === 0 || texts.has(one),
      ),
    }));
    if (groups.length === 0)
      throw unreadable({ file: path.basename(file) }, '[Aggreg] lists no groups.');
    const name = section('Aggreg').get('name')?.text || path.parse(file).name;
    const distinct = [...new Map(groups.map((group) => [group.code, group])).values()];
    return { file: path.basename(file), name, groups: distinct.filter(({ code }) => code), texts };
  }

  let files: Promise<string[]> | undefined;
  const contents = new Map<string, Promise<string | undefined>>();
  async function find(domain: string): Promise<Aggregation[]> {
    for (const file of await (files ??= valueSetFiles(table))) {
      const text = await getOrCreate(contents, file, () => orWarn(() => read(file)));
      // Only the files that may be meant are parsed, so that faults in others go unreported.
      if (!text || !comparable(text).includes(domain)) continue;
      const section = await orWarn(async () => sectionsOf(text, file));
      if (!section || !listOf(section('Domain')).map(comparable).includes(domain)) continue;
      const texts = await orWarn(() => readValues(file, section));
      if (!texts) return [];
      const found: Aggregation[] = [];
      for (const name of listOf(section('Aggreg')).filter(Boolean)) {
        const aggregation = await orWarn(async () =>
          readAggregation(await beside(file, name), texts),
        );
        if (aggregation) found.push(aggregation);
      }
      return found;
    }
    return [];
  }
  const byDomain = new Map<string, Promise<Aggregation[]>>();
  return (domain) => getOrCreate(byDomain, comparable(domain), () => find(comparable(domain)));
}
