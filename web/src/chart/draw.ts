import { CustomChart, GaugeChart, LineChart, PieChart } from 'echarts/charts';
import { GridComponent, PolarComponent, TooltipComponent } from 'echarts/components';
import { init, use, type EChartsType } from 'echarts/core';
import { LabelLayout } from 'echarts/features';
import { SVGRenderer } from 'echarts/renderers';
import { INK } from './colours.js';
import { barOption } from './options/bar.js';
import type { Option, Scene } from './options/scene.js';
import { lineOption, radarOption } from './options/line.js';
import { mapOption } from './options/map.js';
import { gaugeOption, pieOption } from './options/round.js';
import { cellAt } from './options/tooltip.js';
import type { Panel } from './plot.js';

export { atlasOf } from './map/atlas.js';

use([CustomChart, GaugeChart, LineChart, PieChart]);
use([GridComponent, PolarComponent, TooltipComponent, LabelLayout, SVGRenderer]);

const OPTIONS: Readonly<Record<Panel['kind'], (scene: Scene) => Option>> = {
  LINE: lineOption,
  BAR: barOption,
  PIE: pieOption,
  GAUGE: gaugeOption,
  RADAR: radarOption,
  MAP: mapOption,
  LIST: barOption,
};

function paint(chart: EChartsType, scene: Scene): void {
  const textStyle = { fontFamily: scene.fontFamily, color: INK };
  const option = OPTIONS[scene.plot.kind](scene);
  chart.setOption({ animation: false, textStyle, ...option }, { notMerge: true });
}

/** Draws a panel, again whenever the element's size changes. Returns a function that removes it. */
export function draw(
  element: HTMLElement,
  plot: Panel,
  reader: Pick<Scene, 'lang' | 'words' | 'actionAt'>,
): () => void {
  const chart = init(element, null, { renderer: 'svg' });
  const { fontFamily } = getComputedStyle(element);
  chart.on('click', (pointed) => reader.actionAt(...cellAt(plot, pointed))?.());

  let isDrawn = false;
  const observer = new ResizeObserver(() => {
    // In print, what has been drawn is scaled to the paper.
    if (isDrawn && matchMedia('print').matches) return;
    isDrawn = true;
    const { clientWidth: width, clientHeight: height } = element;
    chart.resize();
    paint(chart, { ...reader, plot, width, height, fontFamily });
    element.querySelector('svg')?.setAttribute('viewBox', `0 0 ${width} ${height}`);
  });
  observer.observe(element);
  return () => {
    observer.disconnect();
    chart.dispose();
  };
}

/** A panel as an `svg` element that is on no page. */
export function drawApart(scene: Scene): Node[] {
  const element = document.createElement('div');
  const { width, height } = scene;
  const chart = init(element, null, { renderer: 'svg', width, height });
  paint(chart, scene);
  // Disposing of the chart empties its own element.
  const drawings = [...element.querySelectorAll('svg')].map((drawing) => drawing.cloneNode(true));
  chart.dispose();
  return drawings;
}
