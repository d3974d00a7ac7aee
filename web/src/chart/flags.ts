import type { Figure, Table } from '../table/table.js';

/** What SDMX, the FAO and the Nordic offices call a figure that has nothing special about it. */
const NORMAL =
  /^(valeur |valor |valore )?(norma+l|official|officiell|virallinen|final|slutlig|definitiv|lopullinen|observed)\p{L}*( (value|figure|data|observation|arvo|tieto|havainto|luku|värde|uppgift|wert)s?)?\.?$/iu;

/** Whether the source sets a number apart from ordinary observations. */
export function isFlagged({ value, status, statusName }: Figure): boolean {
  if (value === null || !status?.trim()) return false;
  // Where the source does not say what it means, A is SDMX's code for a normal value.
  return statusName ? !NORMAL.test(statusName.trim()) : status.toUpperCase() !== 'A';
}

/** A status with its meaning, if the source gives one. */
export function statusText({ status, statusName }: Figure): string {
  return statusName ? `${statusName} (${status})` : (status ?? '');
}

/** A figure as a label has it, with its flag. */
export function figureText(figure: Figure): string | null {
  return isFlagged(figure) ? `${figure.formatted} ${figure.status}` : figure.formatted;
}

export function flagsIn({ figures }: Table): string[] {
  return [...new Set(figures.flat().filter(isFlagged).map(statusText))];
}
