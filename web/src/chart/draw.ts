import { CustomChart, GaugeChart, LineChart, MapChart, PieChart } from 'echarts/charts';
import { GridComponent, PolarComponent, TooltipComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { LabelLayout } from 'echarts/features';
import { SVGRenderer } from 'echarts/renderers';
import { INK } from './colours.js';
import { barOption } from './options/bar.js';
import type { Option, Scene } from './options/scene.js';
import { lineOption, radarOption } from './options/line.js';
import { mapOption } from './options/map.js';
import { gaugeOption, pieOption } from './options/round.js';
import type { Plot } from './plot.js';

use([CustomChart, GaugeChart, LineChart, MapChart, PieChart]);
use([GridComponent, PolarComponent, TooltipComponent, LabelLayout, SVGRenderer]);

const OPTIONS: Readonly<Record<Plot['kind'], (scene: Scene) => Option>> = {
  LINE: lineOption,
  BAR: barOption,
  PIE: pieOption,
  GAUGE: gaugeOption,
  RADAR: radarOption,
  MAP: mapOption,
  LIST: barOption,
};

/** Draws a plot, again whenever the element's size changes. Returns a function that removes it. */
export function draw(
  element: HTMLElement,
  plot: Plot,
  reader: Pick<Scene, 'lang' | 'noData' | 'actionAt'>,
): () => void {
  const chart = init(element, null, { renderer: 'svg' });
  const { fontFamily } = getComputedStyle(element);
  chart.on('click', ({ seriesIndex = 0, dataIndex }) => {
    const { rows, columns } = plot.table;
    reader.actionAt(seriesIndex % rows.length, dataIndex % columns.length)?.();
  });

  const observer = new ResizeObserver(() => {
    if (matchMedia('print').matches) return;
    const { clientWidth: width, clientHeight: height } = element;
    chart.resize();
    chart.setOption(
      {
        animation: false,
        textStyle: { fontFamily, color: INK },
        ...OPTIONS[plot.kind]({ ...reader, plot, width, height, fontFamily }),
      },
      { notMerge: true },
    );
    element.querySelector('svg')?.setAttribute('viewBox', `0 0 ${width} ${height}`);
  });
  observer.observe(element);
  return () => {
    observer.disconnect();
    chart.dispose();
  };
}
