// PxWeb's value sets (.vs) and aggregations (.agg). A fault in one never stops the table's import.
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { codeOf, InputError, messageOf } from '../../model/errors.js';
import { comparable } from '../../model/language.js';
import { quote } from '../../model/suggest.js';
import { enforceSize, type FileLimits } from '../limits.js';
import { unreadable, Report, type Spot } from '../report.js';
import { FALLBACK_ENCODING, openText, readText } from '../text/encoding.js';
import { parseIni, type IniSection } from '../text/ini.js';

export interface Aggregation extends Spot {
  readonly name: string;
  readonly groups: readonly { code: string; text: string; members: readonly string[] }[];
  /** The value set's text for each of its codes. */
  readonly texts: ReadonlyMap<string, string | undefined>;
}

/** The aggregations of a domain, and why any were left out. */
export interface DomainGroupings {
  readonly aggregations: readonly Aggregation[];
  readonly faults: readonly string[];
}

export type FileOptions = FileLimits & { readonly encoding?: string };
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
export async function entriesIn(
  folder: string,
  test: (lowerCase: string) => boolean,
): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names
    .filter((name) => !/^[.~]/.test(name) && test(comparable(name)))
    .sort()
    .map((name) => path.join(folder, name));
}

async function read(file: string, options: FileOptions): Promise<string> {
  await enforceSize(file, options);
  const declared = options.encoding ?? FALLBACK_ENCODING;
  return readText(await openText(file, new Report(), undefined, declared));
}

async function orFault<T>(faults: string[], work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError) && codeOf(error) === undefined) throw error;
    faults.push(messageOf(error));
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

async function readValues(
  file: string,
  section: Sections,
  options: FileOptions,
): Promise<Aggregation['texts']> {
  let [codes, texts] = [listOf(section('Valuecode')), listOf(section('Valuetext'))];
  // A long value set is cut off by stars, and listed whole in two files of its own.
  if (codes.includes('****')) {
    const lines = async (end: string): Promise<string[]> =>
      (await read(await beside(file, path.parse(file).name + end), options))
        .split(/\r\n?|\n/)
        .map((line) => line.trim());
    [codes, texts] = [await lines('.vsc'), await lines('.vsn')];
  }
  return new Map(codes.map((code, at) => [code, texts[at]]));
}

async function readAggregation(
  file: string,
  texts: Aggregation['texts'],
  options: FileOptions,
): Promise<Aggregation> {
  const section = sectionsOf(await read(file, options), file);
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

export async function readValueSet(file: string, options: FileOptions): Promise<DomainGroupings> {
  const faults: string[] = [];
  const aggregations: Aggregation[] = [];
  await orFault(faults, async () => {
    const section = sectionsOf(await read(file, options), file);
    const texts = await readValues(file, section, options);
    for (const name of listOf(section('Aggreg')).filter(Boolean)) {
      await orFault(faults, async () =>
        aggregations.push(await readAggregation(await beside(file, name), texts, options)),
      );
    }
  });
  return { aggregations, faults };
}

/** Whether a value set is for a domain, and what is wrong with it if it may have been meant to be. */
export type DomainTest = (domain: string) => { isListed: boolean; faults: readonly string[] };

export async function readDomains(file: string, options: FileOptions): Promise<DomainTest> {
  const faults: string[] = [];
  const text = await orFault(faults, () => read(file, options));
  if (text === undefined) return () => ({ isListed: false, faults });
  const section = await orFault(faults, async () => sectionsOf(text, file));
  return section ? listing(listOf(section('Domain'))) : mentioning(comparable(text), faults);
}

function listing(domains: readonly string[]): DomainTest {
  const listed = new Set(domains.map(comparable));
  return (domain) => ({ isListed: listed.has(domain), faults: [] });
}

/** The faults of a file that does not mention the domain are of no concern to its table. */
function mentioning(text: string, faults: readonly string[]): DomainTest {
  return (domain) => ({ isListed: false, faults: text.includes(domain) ? faults : [] });
}
