import type { TooltipComponentOption } from 'echarts';
import { detailOf } from '../../table/measure.js';
import { figureAt, labelOf } from '../../table/table.js';
import { coloursOf } from '../colours.js';
import type { Scene } from './scene.js';

/** With more series than this, a tooltip tells only of the one that is pointed at. */
const MAX_LISTED = 12;

/** Built of elements: ECharts would take a string for HTML, and round the figures in its own way. */
export function tooltipOf(scene: Scene): TooltipComponentOption {
  const { kind, table } = scene.plot;
  const isByCategory = (kind === 'LINE' || kind === 'BAR') && table.rows.length <= MAX_LISTED;
  return {
    trigger: isByCategory ? 'axis' : 'item',
    axisPointer: { type: kind === 'BAR' ? 'shadow' : 'line' },
    confine: true,
    borderColor: '#dce1e7',
    textStyle: { fontFamily: scene.fontFamily },
    formatter(params) {
      const { seriesIndex = 0, dataIndex = 0 } = [params].flat()[0] ?? {};
      const rows = isByCategory ? [...table.rows.keys()] : [seriesIndex % table.rows.length];
      return contentOf(scene, rows, dataIndex % table.columns.length);
    },
  };
}

function contentOf({ plot, noData }: Scene, rows: readonly number[], column: number): HTMLElement {
  const { table } = plot;
  const colours = coloursOf(plot, table.rows);
  const lines = rows.map((row) => {
    const figure = figureAt(table, row, column);
    const swatch = element('i');
    swatch.style.background = colours[row] ?? '';
    const text = [
      figure.formatted ?? noData,
      figure.value !== null && figure.status,
      detailOf(figure),
    ];
    const value = element('strong', text.filter(Boolean).join(' '));
    if (table.rows.length === 1) return element('div', value.textContent);
    return element('p', swatch, labelOf(table.rows[row] ?? []), value);
  });
  const content = element('div', element('strong', labelOf(table.columns[column] ?? [])), ...lines);
  content.className = 'tooltip';
  return content;
}

function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}
