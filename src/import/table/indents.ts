// For `--indents`: labels whose indentation puts them under others.
import type { SourceRow } from './row-source.js';

/** The columns that hold the levels under the first. */
export function indentColumns(levels: number): string[] {
  return Array.from({ length: Math.max(levels - 1, 0) }, (_, at) => `Level ${at + 2}`);
}

/** Takes each row in turn, and gives the labels from the outermost one above it down to its own. */
export function labelPaths(): (row: SourceRow) => string[] {
  let path: { indent: number; label: string }[] = [];
  return ({ cells: [text = ''], indent: trimmed = 0 }) => {
    const label = text.trim();
    const indent = trimmed + text.indexOf(label);
    path = [...path.filter((above) => above.indent < indent), { indent, label }];
    return path.map((one) => one.label);
  };
}

/** Puts a row's outermost label in its first cell, and those under that in new last cells. */
export function spreadIndents(width: number, levels: number): (row: SourceRow) => SourceRow {
  const pathOf = labelPaths();
  return (row) => {
    const path = pathOf(row);
    const [top = '', ...lower] = Array.from({ length: levels }, (_, at) =>
      at < levels - 1 ? (path[at] ?? '') : path.slice(at).join(', '),
    );
    return { ...row, cells: [top, ...row.cells.slice(1, width), ...lower] };
  };
}
