import { MEASURE, type Property } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import { properties, type Variable } from '../parsed/cube.js';
import type { Report, Spot } from '../report.js';
import { copyString, withPlainSpaces } from './cell-text.js';
import { labelIn, type DimensionColumns, type LevelColumns } from './plan.js';
import type { SourceRow } from './row-source.js';

export interface Member {
  readonly id: string;
  readonly parentId: string | undefined;
  /** Where it is among the members of its dimension. */
  readonly index: number;
  readonly code: string;
  readonly name: string;
  /** The first line that has it. */
  readonly line: number;
  /** Whether its name stands in for a code that the table does not give. */
  lacksCode?: boolean;
  /** By each spelling of their codes. */
  children?: Map<string, Member>;
}

type Parent = Pick<Member, 'children'> & { id?: string };

const BLANK = '(blank)';

/** The categories that the rows of a table give to one dimension. */
export class Members {
  readonly all: Member[] = [];
  /** The total length of the members' ids and names, for the limit on memory. */
  characters = 0;
  readonly #top: Parent = {};

  constructor(
    readonly columns: DimensionColumns,
    /** Whether a row whose lower levels are empty is the total of its parent. */
    readonly hasTotals: boolean,
    /** Whether labels that differ in their spaces stay apart. */
    readonly isPlain: boolean,
  ) {}

  /** The member that a row belongs to. It and its parents are added if they are new. */
  of(
    { cells, line }: SourceRow,
    onRenamed?: (member: Member, name: string, line: number) => void,
  ): Member {
    const { levels } = this.columns;
    let depth = levels.length;
    while (this.hasTotals && depth > 1 && !labelIn(cells, required(levels[depth - 1]))[0]) depth--;
    let member: Member | undefined;
    for (let at = 0; at < depth; at++) {
      const level = required(levels[at]);
      const parent = member ?? this.#top;
      const [code, name] = labelIn(cells, level);
      member =
        parent.children?.get(code) ??
        this.#find(parent, code, name, line, !cells[level.codes.at]?.trim());
      if (
        onRenamed &&
        name !== code &&
        name !== member.name &&
        this.#matchable(name) !== this.#matchable(member.name)
      )
        onRenamed(member, name, line);
    }
    return required(member);
  }

  #matchable(text: string): string {
    return this.isPlain ? text.normalize() : withPlainSpaces(text).replace(/\s+/g, ' ');
  }

  /** Finds or adds the member of a spelling that is new, and files it under that spelling too. */
  #find(parent: Parent, code: string, name: string, line: number, lacksCode: boolean): Member {
    const children = (parent.children ??= new Map<string, Member>());
    const tidy = (text: string): string =>
      copyString(this.isPlain ? text.normalize() : withPlainSpaces(text));
    const key = copyString(this.#matchable(code));
    const member = children.get(key) ?? this.#add(parent.id, tidy(code), tidy(name), line);
    if (lacksCode && !this.isPlain && member.line === line) member.lacksCode = true;
    children.set(key === member.code ? member.code : key, member);
    if (code !== key) children.set(copyString(code), member);
    return member;
  }

  #add(parentId: string | undefined, code: string, name: string, line: number): Member {
    // In a hierarchy, one code may mean different things under different parents.
    const own = this.columns.levels.length > 1 ? code.replace(/[%/]/g, encodeURIComponent) : code;
    const step = own.replace(/^_*\(blank\)$/, '_$&') || BLANK;
    const id = parentId === undefined ? step : `${parentId}/${step}`;
    const member = { id, parentId, index: this.all.length, code, name, line };
    this.all.push(member);
    this.characters += id.length + name.length;
    return member;
  }

  get name(): string {
    return required(this.columns.levels[0]).name;
  }

  /** A column with no header and no content is spacing, not a dimension. */
  get isBlankColumn(): boolean {
    return (
      this.columns.levels.every(({ codes }) => codes.header === '') &&
      this.characters === BLANK.length
    );
  }

  toVariable(
    spot: Spot,
    lang: string | null,
    report: Report,
    {
      idOf,
      about,
    }: { idOf: (level: LevelColumns) => string; about: (member: Member) => Property[] },
  ): Variable {
    const blank = this.all.find(({ code }) => code === '');
    if (blank) {
      report.warn(
        'empty field',
        { ...spot, line: blank.line },
        `${quote(this.name)} is empty here. Such rows get the category "${BLANK}". If the label above is meant, give --fill-down. If they are totals of another column, name both with --hierarchy.`,
      );
    }
    const named = (name: string): Variable['about'] =>
      properties(lang, { name: withoutFormulaGuard(name) });
    return {
      ...spot,
      id: idOf(required(this.columns.levels[0])),
      role: this.columns.isMeasure ? MEASURE : this.columns.role,
      about: named(this.name),
      levels: this.columns.levels.map((level) => ({ id: idOf(level), about: named(level.name) })),
      categories: this.all.map((member) => ({
        id: member.id,
        parentId: member.parentId,
        about: [
          ...named(member.name || BLANK),
          ...properties(null, { code: member.lacksCode ? null : withoutFormulaGuard(member.code) }),
          ...about(member),
        ],
      })),
    };
  }
}

/** Without the apostrophe that keeps a spreadsheet from taking the text for a formula. */
export function withoutFormulaGuard(text: string): string {
  return text.replace(/^'(?=[=+\-@])/, '');
}
