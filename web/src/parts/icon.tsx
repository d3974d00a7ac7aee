import type { JSX } from 'preact';

const LOCK = 'M5 11h14v10H5zM8 11V7a4 4 0 0 1';
const CIRCLE = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18';

const PATHS = {
  bar: 'M4 20h16M7 16v-5M12 16V5M17 16V8',
  close: 'M6 6l12 12M18 6 6 18',
  code: 'M8 7l-5 5 5 5M16 7l5 5-5 5',
  columns: 'M4 4h16v16H4zM9.3 4v16M14.7 4v16',
  down: 'M6 9l6 6 6-6',
  download: 'M12 4v11M7 11l5 5 5-5M5 20h14',
  filter: 'M4 5h16l-6 8v6l-4-2v-4z',
  image: 'M3 5h18v14H3zM3 16l5-5 5 5 3-3 5 5M16 8.9v.1',
  info: `${CIRCLE}M12 11v5M12 7.9v.1`,
  language: `${CIRCLE}M3 12h18M12 3c-5 5-5 13 0 18 5-5 5-13 0-18`,
  line: 'M4 4v16h16M8 15l4-5 3 3 5-6',
  locked: `${LOCK} 8 0v4`,
  map: 'M9 4 3 6v14l6-2 6 2 6-2V4l-6 2zM9 4v14M15 6v14',
  more: [5, 12, 19].map((y) => `M11 ${y}a1 1 0 1 0 2 0 1 1 0 0 0-2 0`).join(''),
  options: 'M4 7h9M17 7h3M4 17h3M11 17h9M13 4.5h4v5h-4zM7 14.5h4v5H7z',
  percent: 'M6 19 18 5M7 5a2 2 0 1 0 0 4 2 2 0 0 0 0-4M17 15a2 2 0 1 0 0 4 2 2 0 0 0 0-4',
  print: 'M7 8V3h10v5M7 17H3V8h18v9h-4M7 13h10v8H7z',
  report: 'M5 3h10l4 4v14H5zM9 17v-3M12 17v-7M15 17v-5',
  right: 'M9 6l6 6-6 6',
  rows: 'M4 4h16v16H4zM4 9.3h16M4 14.7h16',
  saved: 'M7 4h10v16l-5-4-5 4z',
  search: 'M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M15.5 15.5 20 20',
  share: 'M12 15V4M8 8l4-4 4 4M5 12v8h14v-8',
  sortable: 'M8 9.5l4-4 4 4M8 14.5l4 4 4-4',
  ascending: 'M12 19V5M7 10l5-5 5 5',
  descending: 'M12 5v14M7 14l5 5 5-5',
  swap: 'M4 8h15M15 4l4 4-4 4M20 16H5M9 12l-4 4 4 4',
  table: 'M3 5h18v14H3zM3 10h18M9 5v14M3 14.5h18',
  unlocked: `${LOCK} 7.7-1.5`,
  warning: 'M12 4l9.5 16h-19zM12 10v4M12 17v.1',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
