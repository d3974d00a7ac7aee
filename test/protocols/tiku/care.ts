import { care, careWith } from '../../support/care.js';

/** The surrogate id of each of the care dataset's nodes, by key. They fall as the tree goes on. */
export const sid: any = {};
const ids = care['tree.csv']
  .trim()
  .split('\n')
  .slice(1)
  .map((line, at) => {
    const [key, , , , ref] = line.split(';');
    sid[key] = 900 - at;
    return `${sid[key]};${ref}\n`;
  });

export const careWithIds = (lines = {}) => ({
  ...careWith(lines),
  'ids.csv': `map_id;ref\n${ids.join('')}`,
});

/** Puts the surrogate ids in place of {key}. */
export const withIds = (text) => text.replace(/\{(\w+)\}/g, (_, key) => sid[key]);
