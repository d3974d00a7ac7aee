import { isRecord } from '../models/json.js';

const WIDTH = 100;

/** JSON for a person to edit: what fits is on one line, and keys without a value are left out. */
export function printJson(value: unknown, indent = '', taken = 0): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const items = Object.entries(value).flatMap(([key, item]) => {
    const lead = isRecord(value) ? `${JSON.stringify(key)}: ` : '';
    return item == null ? [] : lead + printJson(item, inner, lead.length);
  });
  const [open, close] = isRecord(value) ? ['{ ', ' }'] : ['[', ']'];
  const line = items.length > 0 ? open + items.join(', ') + close : open.trim() + close.trim();
  if (!line.includes('\n') && indent.length + taken + line.length < WIDTH) return line;
  return `${open.trim()}\n${items.map((item) => inner + item).join(',\n')}\n${indent}${close.trim()}`;
}
