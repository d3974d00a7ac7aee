import { Component, type JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { usePage } from '../shell/page.js';
import { detailOf } from './measure.js';
import { classesOf, type Figure, type Table } from './table.js';

interface Props {
  readonly figure: Figure;
  /** How many characters short of its column's longest decimals the figure is. */
  readonly padding: number;
  readonly hasPoint: boolean;
  readonly isTotal: boolean;
}

/** A class for the sake of `shouldComponentUpdate`: a scroll leaves most cells as they are. */
export class FigureCell extends Component<Props> {
  override shouldComponentUpdate({ figure, padding, isTotal }: Props): boolean {
    const old = this.props;
    return figure !== old.figure || padding !== old.padding || isTotal !== old.isTotal;
  }

  render({ figure, padding, hasPoint, isTotal }: Props): JSX.Element {
    const { value, formatted, status } = figure;
    const detail = detailOf(figure);
    // A decimal point is half as wide as a digit.
    const style = padding > 0 ? { '--padding': `${padding - (hasPoint ? 0 : 0.5)}ch` } : undefined;
    return (
      <td class={`${kindOf(figure)} ${classesOf(figure, isTotal)}`} style={style}>
        {value === null && formatted !== null ? <mark>{formatted}</mark> : formatted}
        {value !== null && status !== null && <sup>{status}</sup>}
        {detail && <small> {detail}</small>}
      </td>
    );
  }
}

function kindOf({ formatted, highlighted }: Figure): string {
  if (formatted === null) return 'empty';
  return highlighted ? 'highlighted' : '';
}

/** Explains the signs that a table uses, and no others. */
export function Symbols({ table }: { table: Table }): JSX.Element | null {
  const { words } = usePage();
  const used = useMemo(() => {
    const figures = table.figures.flat();
    return {
      empty: figures.some(({ formatted }) => formatted === null),
      withheld: figures.some(({ formatted }) => formatted === '..'),
      sign: figures.find(
        ({ value, formatted }) =>
          value === null && /^[^\p{L}\d]+$/u.test(formatted ?? '') && formatted !== '..',
      )?.formatted,
      flagged: figures.find(({ value, status }) => value !== null && status !== null)?.status,
      limits: figures.some(({ lower, upper }) => lower?.formatted ?? upper?.formatted),
    };
  }, [table]);
  if (!Object.values(used).some(Boolean)) return null;
  return (
    <ul class="symbols muted">
      {used.empty && (
        <li>
          <span class="empty" /> {words.empty}
        </li>
      )}
      {used.withheld && (
        <li>
          <mark>..</mark> {words.withheld}
        </li>
      )}
      {used.sign && (
        <li>
          <mark>{used.sign}</mark> {words.signs}
        </li>
      )}
      {used.flagged && (
        <li>
          <sup>{used.flagged}</sup> {words.flagged}
        </li>
      )}
      {used.limits && <li>( – ) {words.limits}</li>}
    </ul>
  );
}
