import { childrenOf, type Element } from './xml.js';

/** A part of a row of the page. The presentations of each group stand side by side. */
export interface Section<T> {
  /** Its width in twelfths. */
  readonly columns: number;
  readonly groups: readonly (readonly T[])[];
}

export type PageLayout<T> = readonly (readonly Section<T>[])[];

const FULL_WIDTH = 12;

/** The rows of a summary's page. Presentations outside a grid make rows of one full section. */
export function pageLayoutOf(root: Element): PageLayout<Element> {
  const rows: Section<Element>[][] = [];
  let loose: Element[] = [];
  const flush = (): void => {
    if (loose.length > 0) rows.push([{ columns: FULL_WIDTH, groups: groupsOf(loose) }]);
    loose = [];
  };
  for (const child of root.children) {
    if (child.name === 'presentation') loose.push(child);
    if (child.name !== 'grid') continue;
    flush();
    for (const row of child.children) rows.push(sectionsOf(row));
  }
  flush();
  return rows;
}

/** Sections that give no width share what the others leave. */
function sectionsOf(row: Element): Section<Element>[] {
  const widths = row.children.map(({ attributes }) => Number(attributes.get('columns') ?? 0));
  const left = FULL_WIDTH - widths.reduce((sum, width) => sum + width, 0);
  const share = Math.floor(left / widths.filter((width) => width === 0).length);
  return row.children.map((section, index) => ({
    columns: widths[index] || (share > 0 ? share : FULL_WIDTH),
    groups: groupsOf(childrenOf(section, 'presentation')),
  }));
}

/** A group runs from `begin` to `end`. One that is never ended stops after its last `within`. */
function groupsOf(presentations: readonly Element[]): Element[][] {
  const groups: Element[][] = [];
  let open: Element[] | undefined;
  let unmarked: Element[] = [];
  const flush = (): void => {
    for (const one of unmarked) groups.push([one]);
    unmarked = [];
  };
  for (const presentation of presentations) {
    const mark = presentation.attributes.get('group');
    unmarked.push(presentation);
    if (mark === undefined) continue;
    if (mark === 'begin' || !open) {
      flush();
      open = groups.at(-1);
    } else for (const one of unmarked.splice(0)) open.push(one);
    if (mark === 'end') open = undefined;
  }
  flush();
  return groups;
}

export function presentationsIn<T>(layout: PageLayout<T>): T[] {
  return layout.flat().flatMap(({ groups }) => groups.flat());
}

/**
 * Maps a layout's presentations. Undefined drops one, and groups and rows left empty are dropped.
 */
export function mapLayout<T, U>(
  layout: PageLayout<T>,
  replace: (item: T) => U | undefined,
): PageLayout<U> {
  return layout
    .map((row) =>
      row.map(({ columns, groups }) => ({
        columns,
        groups: groups
          .map((group) => group.map(replace).filter((item) => item !== undefined))
          .filter((group) => group.length > 0),
      })),
    )
    .filter((row) => row.some(({ groups }) => groups.length > 0));
}
