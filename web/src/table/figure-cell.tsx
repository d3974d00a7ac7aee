import { Component, type JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { marksOnCell } from './footnotes.js';
import { detailOf } from './measure.js';
import { NoteContext, NoteMarks } from './note-marks.js';
import { classesOf, type Figure } from './table.js';

interface Props {
  readonly figure: Figure;
  /** How many characters short of its column's longest decimals the figure is. */
  readonly padding: number;
  readonly hasPoint: boolean;
  /** The room that its column keeps for flags and marks, in rem. */
  readonly margin: number;
  readonly isTotal: boolean;
}

/** A class for the sake of `shouldComponentUpdate`: a scroll leaves most cells as they are. */
export class FigureCell extends Component<Props> {
  override shouldComponentUpdate({ figure, padding, margin, isTotal }: Props): boolean {
    const old = this.props;
    return (
      figure !== old.figure ||
      padding !== old.padding ||
      margin !== old.margin ||
      isTotal !== old.isTotal
    );
  }

  render({ figure, padding, hasPoint, margin, isTotal }: Props): JSX.Element {
    const { value, formatted, status, statusName, notes } = figure;
    const detail = detailOf(figure);
    // A decimal point is half as wide as a digit.
    const digits = padding > 0 ? padding - (hasPoint ? 0 : 0.5) : 0;
    const style = digits + margin > 0 ? { '--padding': `${digits}ch + ${margin}rem` } : undefined;
    const hasSigns = (value !== null && status !== null) || (notes?.length ?? 0) > 0;
    return (
      <td class={`${kindOf(figure)} ${classesOf(figure, isTotal)}`} style={style}>
        {value === null && formatted !== null ? (
          <mark title={statusName ?? undefined}>{formatted}</mark>
        ) : (
          formatted
        )}
        {hasSigns && <Signs figure={figure} />}
        {detail && <small> {detail}</small>}
      </td>
    );
  }
}

/** What is raised after a figure: its flag, and the marks of its notes. */
export function Signs({ figure }: { figure: Figure }): JSX.Element | null {
  const { value, status, statusName, notes } = figure;
  const marks = marksOnCell(useContext(NoteContext).footnotes, notes);
  const flag = value === null ? null : status;
  if (flag === null && marks.length === 0) return null;
  return (
    <sup>
      {flag !== null && <abbr title={statusName ?? undefined}>{flag}</abbr>}
      <NoteMarks notes={marks} />
    </sup>
  );
}

function kindOf({ formatted, highlighted }: Figure): string {
  if (formatted === null) return 'empty';
  return highlighted ? 'highlighted' : '';
}
