import { printParseErrorCode, visit } from 'jsonc-parser';
import { quote } from '../../model/suggest.js';
import { enforce, type FileLimits } from '../limits.js';
import { unreadable } from '../report.js';

export type Json = string | null | Json[] | JsonObject;

/** An object that keeps its keys in the file's order, and knows the line that it starts on. */
export class JsonObject extends Map<string, Json> {
  constructor(readonly line: number) {
    super();
  }
}

export function objectAt(parent: Json | undefined, key: string): JsonObject | undefined {
  const value = parent instanceof JsonObject ? parent.get(key) : undefined;
  return value instanceof JsonObject ? value : undefined;
}

/** The text, number or boolean that some keys lead to, if they lead to one. */
export function textAt(start: Json | undefined, ...keys: string[]): string | undefined {
  const value = keys.reduce(
    (at, key) => (at instanceof JsonObject ? at.get(key) : undefined),
    start,
  );
  return typeof value === 'string' ? value : undefined;
}

/**
 * Objects and arrays allowed for each node of `maxNodes`. A category may need several, for its
 * unit, note and children, and each takes memory.
 */
const CONTAINERS_PER_NODE = 8;
/** The most entries that V8 allows in a `Map`. */
const MAX_KEYS = 2 ** 24;

/**
 * Parses JSON with its numbers and booleans as text. `JSON.parse` would round long numbers, move
 * keys such as "2024" to the front, and silently drop one of two values for a key.
 */
export function parseJson(text: string, file: string, limits: FileLimits): Json {
  const top: Json[] = [];
  const open: (Json[] | JsonObject)[] = [];
  let key = '';
  let containers = 0;
  const fault = (line: number, message: string): Error =>
    unreadable({ file, line: line + 1 }, message);

  function add(value: Json, line: number): void {
    const parent = open.at(-1) ?? top;
    if (Array.isArray(parent)) parent.push(value);
    else if (parent.size === MAX_KEYS) throw fault(line, 'this object has too many keys to read.');
    else if (!parent.has(key)) parent.set(key, value);
    else if (parent.get(key) !== value)
      throw fault(line, `the key ${quote(key)} is given twice in one object.`);
  }
  function enter(value: Json[] | JsonObject, line: number): void {
    add(value, line);
    const spot = { file, line: line + 1 };
    enforce(limits, 'maxNesting', open.push(value), spot, 'the nesting of the JSON');
    enforce(
      limits,
      'maxNodes',
      ++containers / CONTAINERS_PER_NODE,
      spot,
      'what the JSON describes',
    );
  }

  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => enter(new JsonObject(line + 1), line),
      onArrayBegin: (_offset, _length, line) => enter([], line),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name) => void (key = toStorableText(name)),
      onLiteralValue(value: unknown, offset, length, line) {
        if (typeof value === 'string') add(toStorableText(value), line);
        else add(value === null ? null : text.slice(offset, offset + length), line);
      },
      onError(code, offset, length, line, column) {
        if (open.length > 0 && text.slice(offset + length).trim() === '')
          throw fault(line, 'the JSON ends in the middle. The file is cut short.');
        const problem = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        const found = quote(text.slice(offset, offset + length));
        throw fault(
          line,
          `this is not valid JSON: ${problem.toLowerCase()} at ${found}, in column ${column + 1}.`,
        );
      },
    },
    { allowTrailingComma: true },
  );
  return top[0] ?? null;
}

/** A JSON escape can give a NUL or a lone surrogate, and PostgreSQL's text holds neither. */
function toStorableText(text: string): string {
  return text.replaceAll('\0', '\uFFFD').replace(/\p{Surrogate}/gu, '\uFFFD');
}
