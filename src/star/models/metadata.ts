// Ties the triples beside a model to its parts, and tells of those that will not do what was meant.
import path from 'node:path';
import { checkRepeats, checkValue } from '../../import/check-metadata.js';
import type { Report, Spot } from '../../import/report.js';
import { MEASURE, type Triple } from '../../model/dataset.js';
import { fold } from '../../model/language.js';
import { groupBy } from '../../model/maps.js';
import type { StarModel } from '../../model/star.js';
import { quote } from '../../model/suggest.js';
import { AS_TEXT, isSecret, NODE_LINKS, normalize } from '../../rdf/vocabulary.js';
import { MODEL_REF, partsOfRef, THIS_MODEL } from '../describe.js';
import type { Bundle, Workspace } from './cubes/model.js';
import { isUrl } from './files.js';
import { declaredName } from './json.js';
import { namesOfModel, readMetadataFiles, type Beside } from './metadata-files.js';
import { isShortRef, ModelRefs } from './refs.js';

/** `written` is the ref as its file spells it. */
export type Stated = Triple & Spot & { readonly written: string };

/** The triples of the files beside a model and its slicer.ini. Undefined if they have an error. */
export async function metadataBeside(
  { file, cubes }: Pick<StarModel, 'cubes'> & Spot,
  bundle: Bundle,
  { others }: Workspace,
  slicerFile: string | undefined,
  report: Report,
): Promise<Stated[] | undefined> {
  const errors = report.count('error');
  const namesOf = ({ model }: Bundle): string[] => namesOfModel(model.file, declaredName(model));
  const folders = [file, slicerFile].flatMap((one) =>
    one && !isUrl(one) ? path.dirname(one) : [],
  );
  const beside = await readMetadataFiles(
    folders,
    namesOf(bundle),
    others.flatMap(namesOf),
    report,
  ).catch((error: unknown) => report.caught(error));
  const stated = beside ? resolveTriples(cubes ?? [], namesOf(bundle), beside, report) : undefined;
  return report.count('error') > errors ? undefined : stated;
}

/** Gives the triples with the refs of `THIS_MODEL`. `names` are what the model may be called. */
function resolveTriples(
  cubes: NonNullable<StarModel['cubes']>,
  names: readonly string[],
  { triples, others }: Beside,
  report: Report,
): Stated[] {
  const refs = new ModelRefs(cubes);
  const isOthers = (ref: string): boolean => others.has(partsOfRef(ref)[0] ?? THIS_MODEL);
  const shortOf = (ref: string): string => {
    const [model, ...parts] = ref.startsWith(MODEL_REF)
      ? ref.slice(MODEL_REF.length).split(':')
      : [];
    const isOwn = model !== undefined && names.includes(partsOfRef(ref)[0] ?? '');
    return isOwn ? parts.join(':') || 'model' : ref;
  };
  const rows = triples
    .map((row) => ({ row, triple: normalize(row) }))
    .filter(({ triple }) => !isOthers(triple.ref));
  const typed = new Map(
    rows
      .filter(({ triple }) => triple.predicate === 'is')
      .map(({ triple }) => [triple.ref, refs.typed(triple.value)]),
  );
  const resolve = (ref: string): string | undefined => refs.resolve(shortOf(ref)) ?? typed.get(ref);

  const stated = rows.flatMap(({ row, triple }): Stated[] => {
    const { ref: written, predicate, value } = triple;
    const spot = { file: row.file, line: row.line };
    const ref = resolve(written);
    const isGuard = predicate === 'password' || predicate === 'deny';
    if (!ref && (isGuard || isShortRef(written) || written.startsWith(MODEL_REF))) {
      const lead = `${quote(written)} names nothing in the model ${quote(names[0] ?? '')}`;
      const hint = (): string => refs.hint(shortOf(written)) + (others.size > 0 ? SHARED : '');
      const guard = (): string => `${lead}, so this ${predicate} would guard nothing.${hint()}`;
      if (isGuard) report.error('unused guard', spot, guard);
      else report.warn('unused ref', spot, () => `${lead}.${hint()}`);
      return [];
    }
    const isLink = NODE_LINKS.includes(predicate) || value.includes(':');
    const target =
      isLink && !isSecret(predicate) && row.lang !== AS_TEXT && triple.lang === null
        ? resolve(value.trim())
        : undefined;
    const own = { ...triple, ...spot, written, ref: ref ?? written, value: target ?? value };
    // A password that has slipped into the column of languages must not be quoted.
    const shown = isSecret(predicate) ? { ...own, lang: null } : own;
    checkValue(shown, row, new Set(target ? [target] : []), report);
    return isUsable(shown, report) && !(ref && predicate === 'is') ? [shown] : [];
  });
  for (const about of groupBy(stated, ({ ref }) => ref).values())
    checkRepeats(
      about.map((one) => ({ ...one, ref: one.written })),
      report,
    );
  return stated;
}

const SHARED = ' If it is for another model in the folder, put it in a file named after that one.';

/** A slip of this word would leave a cube open, and might show the password as a property. */
const NEARLY_PASSWORD = /^\W*pas+\W?w(or|ro|o|r)?ds?\W*$/;

function isUsable(triple: Stated, report: Report): boolean {
  const { ref, predicate, value } = triple;
  const [model, kind] = partsOfRef(ref);
  if (predicate !== 'password' && NEARLY_PASSWORD.test(fold(predicate))) {
    report.error('unused guard', triple, `${quote(predicate)} locks nothing. Write "password".`);
    return false;
  }
  if (model !== THIS_MODEL) return true;
  if (predicate === 'deny' && value === '1' && kind !== undefined && kind !== 'cube') {
    report.error('unused guard', triple, 'only a cube or the model can be denied.');
  } else if (isSecret(predicate) && !/^password$|_bind_to_password$/.test(predicate)) {
    const message = `${quote(predicate)} locks nothing. Did you mean "password"?`;
    report.warn('unused guard', triple, message);
  } else if (predicate === 'code' && (kind === 'node' || kind === MEASURE)) {
    report.warn('bad value', triple, 'the model gives this its code, so this one is ignored.');
  } else return true;
  return false;
}
