// Columns that describe something else: units, sources, remarks and other traits.
import type { Property } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { noteProperties } from '../../model/notes.js';
import { faultOf, isSecret } from '../../rdf/vocabulary.js';
import { properties } from '../parsed/cube.js';
import { asciiKey } from '../parsed/keys.js';
import { copyString } from './cell-text.js';
import { namesRemark, namesScale, namesUnit } from './infer/header-words.js';
import type { Members } from './members.js';
import { labelIn, type LevelColumns } from './plan.js';

/** Predicates that Kuutio acts on without a rule for their values. */
const RESERVED = /^(id|period|member|note|mandatory_note|updated|rel|precision|symbol)$/;
const NO_SCALE = /^(units?|ones?|0|1|none)$/i;

/** Follows one column through the table, to find the one thing that its texts depend on. */
export class Attribute {
  #rows = 0;
  #first: string | undefined;
  #isConstant = true;
  /** For each dimension that may still settle it, the text of each member. */
  readonly #byMember: (string[] | undefined)[];
  readonly isUnit: boolean;
  readonly isScale: boolean;
  readonly isRemark: boolean;

  constructor(
    readonly level: LevelColumns,
    readonly dimensions: readonly Members[],
  ) {
    this.#byMember = dimensions.map(() => []);
    this.isUnit = namesUnit(level.name);
    this.isScale = namesScale(level.name);
    this.isRemark = namesRemark(level.name);
  }

  textIn(cells: readonly string[]): string {
    const [, text] = labelIn(cells, this.level);
    return this.isScale && NO_SCALE.test(text) ? '' : text;
  }

  /** `indexes` has the row's member of each dimension. */
  add(cells: readonly string[], indexes: readonly number[]): void {
    const text = this.textIn(cells);
    this.#rows++;
    this.#isConstant &&= text === (this.#first ??= copyString(text));
    for (let at = 0; at < indexes.length; at++) {
      const texts = this.#byMember[at];
      if (texts && text !== (texts[indexes[at] ?? 0] ??= copyString(text)))
        this.#byMember[at] = undefined;
    }
  }

  /** What it describes, once all rows have been added. */
  owner(): 'cube' | 'cell' | Members {
    if (this.#isConstant) return 'cube';
    // Where a member has one row, a remark on that row would be taken for one on the member.
    const fits = this.dimensions.filter(
      ({ all }, at) => this.#byMember[at] && (!this.isRemark || all.length * 2 <= this.#rows),
    );
    const measures = fits.find(({ columns }) => columns.isMeasure);
    return (
      (this.isUnit && measures) || (fits.sort((a, b) => a.all.length - b.all.length)[0] ?? 'cell')
    );
  }

  textOf(owner: 'cube' | Members, index = 0): string {
    return (
      (owner === 'cube' ? this.#first : this.#byMember[this.dimensions.indexOf(owner)]?.[index]) ??
      ''
    );
  }

  /** A text as a note, which says what it is unless it is a plain remark. */
  asNote(text: string): string {
    return !text || /^(foot)?notes?$|^remarks?$|^comments?$/i.test(this.level.name)
      ? text
      : `${this.level.name}: ${text}`;
  }
}

/** A figure means nothing without its scale, so the unit has that in it. */
export function unitOf(
  attributes: readonly Attribute[],
  owner: 'cube' | Members,
  index = 0,
): string | undefined {
  const [unit, scale] = (['isUnit', 'isScale'] as const).map((kind) => {
    const attribute = attributes.find((one) => one[kind]);
    const own = attribute?.owner();
    return own === owner || own === 'cube' ? required(attribute).textOf(own, index) : undefined;
  });
  const isOwner = attributes.some((one) => (one.isUnit || one.isScale) && one.owner() === owner);
  const isSettled =
    owner !== 'cube' ||
    attributes.every((one) => !(one.isUnit || one.isScale) || one.owner() === 'cube');
  if (!isOwner || !isSettled) return undefined;
  return withScale(unit, scale);
}

export function withScale(unit: string | undefined, given: string | undefined): string | undefined {
  const scale = NO_SCALE.test(given ?? '') ? '' : given;
  const multiple = scale && (/^\d\d?$/.test(scale) && scale !== '10' ? `10^${scale}` : scale);
  return (unit && multiple ? `${unit} (${multiple})` : unit || multiple) || undefined;
}

/** The properties and notes that some attributes give to the cube or to a member. */
export function describeWith(
  attributes: readonly Attribute[],
  owner: 'cube' | Members,
  index = 0,
): { about: Property[]; notes: string[] } {
  const about: Property[] = [];
  const notes: string[] = [];
  for (const attribute of attributes.filter((one) => one.owner() === owner)) {
    const text = attribute.textOf(owner, index);
    const predicate = attribute.isScale ? 'scale' : asciiKey(attribute.level.id, '');
    const isUsed =
      !predicate ||
      faultOf({ ref: '', predicate, lang: null, value: '' }) ||
      isSecret(predicate) ||
      RESERVED.test(predicate);
    const isFree = !isUsed && !about.some((one) => one.predicate === predicate);
    if (attribute === attributes.find(({ isUnit }) => isUnit) && unitOf(attributes, owner, index))
      continue;
    if (isFree) about.push(...properties(null, { [predicate]: text }));
    if (!isFree || attribute.isRemark) notes.push(attribute.asNote(text));
  }
  return { about, notes };
}

/** All that the attributes say of one member. */
export function memberProperties(
  attributes: readonly Attribute[],
  members: Members,
  index: number,
  lang: string | null,
  footnotes: readonly string[] = [],
): Property[] {
  if (attributes.length + footnotes.length === 0) return [];
  const { about, notes } = describeWith(attributes, members, index);
  return [
    ...about,
    ...properties(null, { unit: unitOf(attributes, members, index) }),
    ...noteProperties(lang, [...notes, ...footnotes]),
  ];
}
