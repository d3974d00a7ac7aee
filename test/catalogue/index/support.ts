import { statementsDuring } from '../../support/gateway.js';

/** A dataset of one cube. A node is `key`, or `key=English name=Swedish name`. */
export function table({ name, areas = ['x'], times = ['2024'], meta = '' }) {
  const nodes = areas.map((area) => area.split('='));
  const names = nodes.flatMap(([key, en, sv]) =>
    Object.entries({ en, sv }).flatMap(([lang, text]) =>
      text ? `urn:area:${key};name;${lang};${text}` : [],
    ),
  );
  return {
    'tree.csv': [
      'key;parent_key;dim;stage;ref',
      'all;;area;root;urn:area:all\never;;time;root;urn:time:all\nms;;measure;root;urn:measure:all',
      'count;ms;measure;leaf;urn:measure:count',
      ...nodes.map(([key]) => `${key};all;area;place;urn:area:${key}`),
      ...times.map((time) => `t${time};ever;time;period;urn:time:${time}`),
    ].join('\n'),
    'meta.csv': [
      `ref;tag;lang;data\nurn:cube;is;;fact_main\nurn:cube;name;en;${name}`,
      'urn:dim:time;is;;time\nurn:dim:time;role;;time\nurn:measure:count;name;en;Headcount',
      ...times.map((time) => `urn:time:${time};code;;${time}`),
      ...names,
      meta.trim().replace(/^ +/gm, ''),
    ].join('\n'),
    'fact_main.csv': `area_key;time_key;measure_key;val\n${nodes[0][0]};ever;count;7\n`,
  };
}

/** The datasets of the cubes that `cubes` gives for some arguments. */
export async function found(api, args, options?): Promise<string[]> {
  const { cubes } = await api.data(
    `{ cubes(first: 99, ${args}) { total cubes { dataset { key } } } }`,
    options,
  );
  if (cubes.total !== cubes.cubes.length) throw new Error(`The total is ${cubes.total}.`);
  return cubes.cubes.map(({ dataset }) => dataset.key);
}

/** What `work` gives, and how many runs were loaded meanwhile. */
export async function loadsDuring(work) {
  const { result, statements } = await statementsDuring(work, /x\d{17}_meta/);
  return { result, loads: statements.length };
}
