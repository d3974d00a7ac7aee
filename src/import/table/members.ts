import { MEASURE } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import { properties, type Variable } from '../parsed/cube.js';
import type { Report, Spot } from '../report.js';
import { levelName, type DimensionColumns, type LevelColumns } from './plan.js';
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
  children?: Map<string, Member>;
}

const BLANK = '(blank)';

/** The categories that the rows of a table give to one dimension. */
export class Members {
  readonly all: Member[] = [];
  /** The total length of the members' ids and names, for the limit on memory. */
  characters = 0;
  readonly #top: Pick<Member, 'children'> & { id?: string } = {};

  constructor(
    readonly columns: DimensionColumns,
    /** Whether a row whose lower levels are empty is the total of its parent. */
    readonly hasTotals: boolean,
  ) {}

  /** The member that a row belongs to. It and its parents are added if they are new. */
  of({ cells, line }: SourceRow, onRenamed?: (member: Member, name: string) => void): Member {
    const { levels } = this.columns;
    let depth = levels.length;
    while (this.hasTotals && depth > 1 && !codeIn(cells, required(levels[depth - 1]))) depth--;
    let member: Member | undefined;
    for (let at = 0; at < depth; at++) {
      const level = required(levels[at]);
      const parent = member ?? this.#top;
      const code = codeIn(cells, level);
      const name = (level.names && cells[level.names.at]?.trim()) || code;
      member = parent.children?.get(code);
      if (member && name !== member.name && name !== code) onRenamed?.(member, name);
      if (member) continue;
      member = this.#add(parent.id, copyString(code), copyString(name), line);
      (parent.children ??= new Map()).set(member.code, member);
    }
    return required(member);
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
    return levelName(required(this.columns.levels[0]));
  }

  /** A column with no header and no content is spacing, not a dimension. */
  get isBlankColumn(): boolean {
    return (
      this.columns.levels.every(({ codes }) => codes.header === '') &&
      this.characters === BLANK.length
    );
  }

  toVariable(spot: Spot, lang: string | null, report: Report): Variable {
    const blank = this.all.find(({ code }) => code === '');
    if (blank) {
      report.warn(
        'empty field',
        { ...spot, line: blank.line },
        `${quote(this.name)} is empty here. Such rows get the category "${BLANK}". If the label above is meant, give --fill-down.`,
      );
    }
    const named = (name: string): Variable['about'] =>
      properties(lang, { name: withoutFormulaGuard(name) });
    return {
      ...spot,
      id: this.name,
      role: this.columns.isMeasure ? MEASURE : this.columns.role,
      about: named(this.name),
      levels: this.columns.levels.map(levelName).map((id) => ({ id, about: named(id) })),
      categories: this.all.map(({ id, parentId, code, name }) => ({
        id,
        parentId,
        about: [...named(name || BLANK), ...properties(null, { code: withoutFormulaGuard(code) })],
      })),
    };
  }
}

function codeIn(cells: readonly string[], { codes, names = codes }: LevelColumns): string {
  return (cells[codes.at]?.trim() || cells[names.at]?.trim() || '').normalize();
}

/** Without the apostrophe that keeps a spreadsheet from taking the text for a formula. */
export function withoutFormulaGuard(text: string): string {
  return text.replace(/^'(?=[=+\-@])/, '');
}

/** V8 keeps a substring's parent string alive, which here would hold much of the file in memory. */
function copyString(text: string): string {
  return Buffer.from(text).toString();
}
