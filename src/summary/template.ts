import { parseCondition, type Condition } from './condition.js';

/** `$$id.property$$` */
export interface Placeholder {
  readonly id: string;
  readonly property: string;
}

/** A piece of a text, and the conditions under which it is shown. */
export interface Part {
  readonly content: string | Placeholder;
  readonly conditions: readonly Condition[];
}

/** Parses `%%text??condition%%` and `$$id.property$$`. Delimiters around anything else are text. */
export function parseTemplate(text: string, at: { line: number }): Part[] {
  const withCondition = (enclosed: string): [string, Condition[]] => {
    const split = enclosed.lastIndexOf('??');
    if (split < 0) return [enclosed, []];
    return [enclosed.slice(0, split), [parseCondition(enclosed.slice(split + 2), at)]];
  };

  return splitByDelimiter(text, '%%', (inside) => inside.includes('??')).flatMap((outer) => {
    const [body, conditions] = outer.isEnclosed ? withCondition(outer.text) : [outer.text, []];
    return splitByDelimiter(body, '$$', (inside) => PLACEHOLDER.test(inside)).map((inner): Part => {
      if (!inner.isEnclosed) return { content: inner.text, conditions };
      const [name, own] = withCondition(inner.text);
      const [, id = '', property = ''] = PLACEHOLDER.exec(name) ?? [];
      return { content: { id, property }, conditions: [...conditions, ...own] };
    });
  });
}

const PLACEHOLDER = /^ ?([^\s.?]+)\.([^\s?]+) ?(?:$|\?\?)/;

function splitByDelimiter(
  text: string,
  delimiter: string,
  accepts: (inside: string) => boolean,
): { text: string; isEnclosed: boolean }[] {
  const segments = [];
  let done = 0;
  for (let open = text.indexOf(delimiter); open >= 0;) {
    // In `5 %%%more??true%%` the first `%` is literal text.
    while (text[open + delimiter.length] === delimiter[0]) open++;
    const close = text.indexOf(delimiter, open + delimiter.length);
    const inside = text.slice(open + delimiter.length, close);
    if (close >= 0 && accepts(inside)) {
      segments.push(
        { text: text.slice(done, open), isEnclosed: false },
        { text: inside, isEnclosed: true },
      );
      done = close + delimiter.length;
      open = text.indexOf(delimiter, done);
    } else open = close;
  }
  return [...segments, { text: text.slice(done), isEnclosed: false }];
}
