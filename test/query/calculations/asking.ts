/** A selection of nodes by key. */
export const pick = (dimension, ...keys) =>
  `{ dimension: "${dimension}", keys: ${JSON.stringify(keys)} }`;

/** The argument `compute`, from keys and their formulas. */
export const compute = (formulas: Record<string, string>) =>
  `compute: [${Object.entries(formulas)
    .map(([key, formula]) => `{ key: ${JSON.stringify(key)}, formula: ${JSON.stringify(formula)} }`)
    .join()}]`;

/** A dataset with a measure `x` along time, from each period's code and value. */
export function series(values: Record<string, string | number>, meta = '') {
  const codes = Object.keys(values);
  return {
    'tree.csv': [
      'key;parent_key;dim;stage;ref\never;;time;root;urn:t\nm;;measure;root;urn:m\nx;m;measure;leaf;urn:x',
      ...codes.map((code) => `${code};ever;time;period;urn:t:${code}`),
    ].join('\n'),
    'meta.csv': [
      'ref;tag;lang;data',
      ...codes.map((code, at) => `urn:t:${code};code;;${code}\nurn:t:${code};sort;;${at}`),
      meta,
    ].join('\n'),
    'fact_x.csv': [
      'time_key;measure_key;val',
      ...codes.map((code) => `${code};x;${values[code]}`),
    ].join('\n'),
  };
}
