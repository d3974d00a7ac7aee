// What a source says around its figures, as one caller may see it.
import type { Cube, Described, Node, Triple } from '../model/dataset.js';
import { propertyOf, type Language } from '../model/language.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { notesIn, STATUS_PREFIX, type Note } from '../model/notes.js';
import { instantOf, latestOf, parseInstant } from '../model/time/parse-instant.js';
import { SYMBOL } from '../rdf/vocabulary.js';
import type { KnownCube } from './listed.js';
import { aboutFor } from './properties.js';
import type { CubeEntry, CubeView } from './view.js';

/** The notes on a dimension or a node. */
export function notesOn(
  view: CubeView,
  thing: Described | Node,
  language: Language,
): readonly Note[] {
  return notesIn(aboutFor(view, thing), language);
}

/** The notes on a cube as a whole. Of a locked one, only the name may be read. */
export function cubeNotes({ cube, locked }: CubeEntry, language: Language): readonly Note[] {
  return locked ? [] : notesIn(cube.about, language);
}

/** When the source says that a cube's figures changed, in ISO 8601 and as exactly as it says. */
export function statedUpdate({ about }: Pick<Cube, 'about'>): string | undefined {
  const times = about.flatMap(({ predicate, value }) =>
    predicate === 'updated' ? (parseInstant(value) ?? []) : [],
  );
  return latestOf(times);
}

const statedTimes = new WeakMap<object, Date | null>();

/** When the source says that a cube's figures changed, else when the run was added. */
export function updatedAt({ cube, owner, locked }: KnownCube): Date | null {
  if (locked) return null;
  // A listing asks this of thousands of cubes.
  const stated = getOrCreate(statedTimes, cube, () => {
    const iso = statedUpdate(cube);
    return iso === undefined ? null : instantOf(iso);
  });
  return stated ?? owner.entry.version.addedAt ?? null;
}

/** The values of a cube's predicates that start alike, by the rest of the predicate. */
function entriesUnder(
  prefix: string,
  about: readonly Triple[],
  language: Language,
): Map<string, string> {
  const own = about.filter(({ predicate }) => predicate.startsWith(prefix));
  return new Map(
    [...groupBy(own, ({ predicate }) => predicate)].map(([predicate, triples]) => [
      predicate.slice(prefix.length),
      propertyOf(triples, predicate, language) ?? '',
    ]),
  );
}

/** What a cube's markers are shown as, if any is shown as something else. */
export function symbolsOf({
  cube,
  language,
}: CubeView): ReadonlyMap<string | null, string> | undefined {
  if (!cube.about.some(({ predicate }) => predicate.startsWith(SYMBOL))) return undefined;
  return entriesUnder(SYMBOL, cube.about, language);
}

const legends = new WeakMap<CubeView, Map<string, ReadonlyMap<string, string>>>();

/** What a cube's statuses mean. */
export function legendOf(view: CubeView, language: Language): ReadonlyMap<string, string> {
  const byLanguage = getOrCreate(
    legends,
    view,
    () => new Map<string, ReadonlyMap<string, string>>(),
  );
  return getOrCreate(byLanguage, language.asked, () => {
    // A PX file gives a marker's symbol here too, such as `:`, which is not a meaning.
    const { about } = view.cube;
    const symbols = new Set(
      about.flatMap((one) => (one.predicate.startsWith(SYMBOL) ? one.value : [])),
    );
    const meanings = [...about, ...(view.legend ?? [])].filter(
      ({ value }) => /\p{L}/u.test(value) && !symbols.has(value),
    );
    return entriesUnder(STATUS_PREFIX, meanings, language);
  });
}

/** What a status means. One that joins several flags, as `ep` or `E, P` does, has all their meanings. */
export function statusName(view: CubeView, status: string, language: Language): string | null {
  const legend = legendOf(view, language);
  const whole = legend.get(status);
  if (whole !== undefined || legend.size === 0) return whole ?? null;
  const words = status.split(/[\s,;|]+/).filter(Boolean);
  // Dots are never split, since `..` does not mean `.` twice.
  const flags = words.flatMap((word) =>
    legend.has(word) || /(.)\1/.test(word) ? [word] : word.split(''),
  );
  const meanings = flags.flatMap((flag) => legend.get(flag) ?? []);
  return meanings.length > 0 && meanings.length === flags.length ? meanings.join('; ') : null;
}
