import { PX_FIELDS } from '../model/json-stat-extensions.js';
import { MEASURE } from '../model/dataset.js';
import { digitsOf, statusOf, textOf, type Stored } from '../model/number.js';
import { storedIn } from '../query/cell.js';
import { remarkAt, type CellNotes } from './cell-notes.js';
import type { Extract } from './extract.js';
import { dimensionOf, filled, mandatoryOf, textsOf, type Json } from './json-stat-dimension.js';
import { digitsBeside, type Limits } from './limits.js';
import { cubeNotesOf, dayIfUnzoned, meaningsOf } from './notes.js';
import { propertyFor, propertyOfCubes, updatedAt } from './notes.js';

/** A JSON-stat 2.0 dataset as text, where a number keeps all its digits. The cells must have been read. */
export function* jsonStatText(
  extract: Extract,
  notes: CellNotes,
  limits: Limits,
): Generator<string> {
  yield `${JSON.stringify(headOf(extract)).slice(0, -1)},"value":[`;
  let values = 0;
  for (const stored of storedOf(extract)) {
    yield (values++ > 0 ? ',' : '') + (digitsOf(stored.raw) === null ? null : textOf(stored, null));
  }
  let statuses = 0;
  for (const [index, status] of statusesOf(extract)) {
    yield `${statuses++ > 0 ? ',' : '],"status":{'}"${index}":${JSON.stringify(status)}`;
  }
  yield statuses > 0 ? '}' : ']';
  yield* extensionText(extract, notes, limits);
  yield '}\n';
}

/** What the standard has no place for. It comes last, since the notes on cells may be many. */
function* extensionText(extract: Extract, notes: CellNotes, limits: Limits): Generator<string> {
  const { placed, remarked } = notes;
  let members = 0;
  const lead = (): string => (members++ > 0 ? ',' : ',"extension":{');
  const known = JSON.stringify(extensionOf(extract, limits)).slice(1, -1);
  if (known) yield lead() + known;
  for (const [index, { text, mandatory, at }] of placed.entries()) {
    const ids = extract.axes.flatMap(({ id }, axis) =>
      at[axis] ? [[id, at[axis].id] as const] : [],
    );
    const note = JSON.stringify({ text, mandatory, at: Object.fromEntries(ids) });
    yield (index > 0 ? ',' : `${lead()}"cellNotes":[`) + note;
  }
  if (placed.length > 0) yield ']';
  for (const [index, cell] of remarked.entries()) {
    const remark = `"${cell}":${JSON.stringify(remarkAt(extract, cell))}`;
    yield (index > 0 ? ',' : `${lead()}"cellRemarks":{`) + remark;
  }
  if (remarked.length > 0) yield '}';
  for (const kind of limits.kinds) {
    yield `${lead()}"${kind.field}":[`;
    for (let index = 0; index < extract.size; index++)
      yield (index > 0 ? ',' : '') + digitsBeside(extract.cell(index), kind);
    yield ']';
  }
  if (members > 0) yield '}';
}

function extensionOf(extract: Extract, { leftOut }: Limits): Json {
  const [view, other] = extract.views;
  const said = (predicate: string): string | null =>
    view && !other ? propertyFor(view, view.cube, predicate) : null;
  const [updated, contact] = [updatedAt(extract), said('contact')];
  return filled({
    // Where Eurostat and PxWeb put them.
    status: filled({ label: Object.fromEntries(meaningsOf(extract)) }),
    noteMandatory: mandatoryOf(cubeNotesOf(extract)),
    px: filled(
      Object.fromEntries(Object.entries(PX_FIELDS).map(([field, one]) => [field, said(one)])),
    ),
    license: propertyOfCubes(extract, 'license'),
    leftOut,
    contact: contact && [{ raw: contact }],
    updated: updated === dayIfUnzoned(updated) ? null : updated,
  });
}

function* statusesOf(extract: Extract): Generator<[index: number, status: string]> {
  let index = 0;
  for (const stored of storedOf(extract)) {
    const status = statusOf(stored);
    if (status !== null) yield [index, status];
    index++;
  }
}

function* storedOf(extract: Extract): Generator<Stored> {
  for (let index = 0; index < extract.size; index++) {
    const cell = extract.cell(index);
    yield cell ? storedIn(cell) : { raw: null, status: null };
  }
}

function headOf(extract: Extract): Json {
  const { axes } = extract;
  const inRole = (role: string): string[] =>
    axes
      .filter(({ dimension }) => (dimension.key === MEASURE ? MEASURE : dimension.role) === role)
      .map(({ id }) => id);
  return {
    version: '2.0',
    class: 'dataset',
    ...filled({
      label: extract.title,
      source: propertyOfCubes(extract, 'source'),
      updated: dayIfUnzoned(updatedAt(extract)),
      note: textsOf(cubeNotesOf(extract)),
      role: filled({ time: inRole('time'), geo: inRole('geo'), metric: inRole(MEASURE) }),
    }),
    id: axes.map(({ id }) => id),
    size: axes.map(({ categories }) => categories.length),
    dimension: Object.fromEntries(axes.map((axis) => [axis.id, dimensionOf(axis)])),
  };
}
