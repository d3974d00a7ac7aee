import { parseCondition, type Condition } from './condition.js';

/** `$$id.property$$` */
export interface Placeholder {
  readonly id: string;
  readonly property: string;
}

/** A stretch of a text, and the conditions under which it shows. */
export interface Part {
  readonly content: string | Placeholder;
  readonly conditions: readonly Condition[];
}

/** Marks that enclose neither a condition nor a placeholder are ordinary text. */
export function parseTemplate(text: string, at: { line: number }): Part[] {
  const withCondition = (enclosed: string): [string, Condition[]] => {
    const split = enclosed.lastIndexOf('??');
    if (split < 0) return [enclosed, []];
    return [enclosed.slice(0, split), [parseCondition(enclosed.slice(split + 2), at)]];
  };

  return stretchesOf(text, '%%', (inside) => inside.includes('??')).flatMap((outer) => {
    const [body, conditions] = outer.isEnclosed ? withCondition(outer.text) : [outer.text, []];
    return stretchesOf(body, '$$', (inside) => PLACEHOLDER.test(inside)).map((inner): Part => {
      if (!inner.isEnclosed) return { content: inner.text, conditions };
      const [name, own] = withCondition(inner.text);
      const [, id = '', property = ''] = PLACEHOLDER.exec(name) ?? [];
      return { content: { id, property }, conditions: [...conditions, ...own] };
    });
  });
}

const PLACEHOLDER = /^ ?([^\s.?]+)\.([^\s?]+) ?(?:$|\?\?)/;

function stretchesOf(
  text: string,
  mark: string,
  accepts: (inside: string) => boolean,
): { text: string; isEnclosed: boolean }[] {
  const stretches = [];
  let done = 0;
  for (let open = text.indexOf(mark); open >= 0;) {
    // In `5 %%%more??true%%` the first sign is the text's own.
    while (text[open + mark.length] === mark[0]) open++;
    const close = text.indexOf(mark, open + mark.length);
    const inside = text.slice(open + mark.length, close);
    if (close >= 0 && accepts(inside)) {
      stretches.push(
        { text: text.slice(done, open), isEnclosed: false },
        { text: inside, isEnclosed: true },
      );
      done = close + mark.length;
      open = text.indexOf(mark, done);
    } else open = close;
  }
  return [...stretches, { text: text.slice(done), isEnclosed: false }];
}
