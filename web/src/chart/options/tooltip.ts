import type { TooltipComponentOption } from 'echarts';
import { detailOf } from '../../table/measure.js';
import { figureAt } from '../../table/table.js';
import { coloursOf } from '../colours.js';
import { isFlagged, statusText } from '../flags.js';
import { fullLabelOf, seriesLabelOf } from '../period-label.js';
import type { Panel } from '../plot.js';
import type { Scene } from './scene.js';

/** With more series than this, a tooltip tells only of the one that is pointed at. */
const MAX_LISTED = 12;

interface Pointed {
  readonly seriesIndex?: number;
  readonly dataIndex?: number;
  readonly seriesType?: string;
  readonly value?: unknown;
}

/** The row and the column of what ECharts says is pointed at. */
export function cellAt({ table }: Panel, pointed: Pointed): [row: number, column: number] {
  const { seriesIndex = 0, dataIndex = 0, seriesType, value } = pointed;
  const column = seriesType === 'line' && Array.isArray(value) ? Number(value[2]) : dataIndex;
  return [seriesIndex % table.rows.length, column];
}

/** Built of elements: ECharts would take a string for HTML, and round the figures in its own way. */
export function tooltipOf(scene: Scene): TooltipComponentOption {
  const { kind, table, timeline } = scene.plot;
  const isByCategory = (kind === 'LINE' || kind === 'BAR') && table.rows.length <= MAX_LISTED;
  return {
    trigger: isByCategory ? 'axis' : 'item',
    axisPointer: { type: kind === 'BAR' && !timeline ? 'shadow' : 'line' },
    confine: true,
    borderColor: '#dce1e7',
    textStyle: { fontFamily: scene.fontFamily },
    formatter(params) {
      const [row, column] = cellAt(scene.plot, [params].flat()[0] ?? {});
      return contentOf(scene, isByCategory ? [...table.rows.keys()] : [row], column);
    },
  };
}

function contentOf(scene: Scene, rows: readonly number[], column: number): HTMLElement {
  const { plot, words } = scene;
  const { table } = plot;
  const colours = coloursOf(plot, table.rows);
  const lines = rows.flatMap((row) => {
    const figure = figureAt(table, row, column);
    const text = [figure.formatted ?? words.empty, detailOf(figure)].filter(Boolean).join(' ');
    const meaning = isFlagged(figure)
      ? statusText(figure)
      : figure.value === null && figure.statusName;
    const remark = meaning ? [element('small', meaning)] : [];
    if (table.rows.length === 1) return [element('div', text), ...remark];
    const swatch = element('i');
    swatch.style.background = colours[row] ?? '';
    const name = seriesLabelOf(table.rows[row] ?? [], scene);
    return [element('p', swatch, name, element('strong', text)), ...remark];
  });
  const title = element('strong', fullLabelOf(table.columns[column] ?? [], scene));
  const content = element('div', title, ...lines);
  content.className = 'tooltip';
  return content;
}

function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}
