import { Parser, type Quad, type Term } from 'n3';
import { z } from 'zod';
import type { Triple } from '../model/dataset.js';
import { getOrCreate } from '../model/maps.js';
import type { ReadOptions } from './draft.js';
import { enforceSize } from './limits.js';
import { unreadable, type Report } from './report.js';
import { openText, readText } from './text/encoding.js';

export const TURTLE_FILE = /\.(ttl|turtle|nt)$/i;

const SyntaxFault = z.object({ message: z.string(), context: z.object({ line: z.number() }) });

/**
 * A Turtle file's triples in its order, with predicates as IRIs in full. A typed literal is its
 * text. Without `@base`, a relative IRI stays as written. Blank nodes are numbered from `_:1`.
 */
export async function readTurtle(
  source: string,
  options: ReadOptions,
  report: Report,
): Promise<Triple[]> {
  await enforceSize(source, options);
  // Turtle is UTF-8 by definition, so `--encoding` is only for a file that turns out not to be.
  const file = await openText(source, report, undefined, options.encoding);
  const blanks = new Map<string, string>();
  function textOf({ termType, value }: Pick<Term, 'value'> & { termType: string }): string {
    if (termType === 'BlankNode') return getOrCreate(blanks, value, () => `_:${blanks.size + 1}`);
    if (termType === 'Quad')
      throw unreadable(
        { file: file.name },
        'it has a triple as a term (RDF 1.2), which is not read.',
      );
    if (!value.includes('\0')) return value;
    throw unreadable(
      { file: file.name },
      'a text in it has the character U+0000, which cannot be stored.',
    );
  }
  return parse(await readText(file), file.name).map(({ subject, predicate, object }) => ({
    ref: textOf(subject),
    predicate: predicate.value,
    lang: (object.termType === 'Literal' && object.language) || null,
    value: textOf(object),
    isRef: object.termType !== 'Literal',
  }));
}

function parse(text: string, file: string): Quad[] {
  if (/^\s*(<\?xml|<rdf:RDF|\{|\[\s*\{)/.test(text))
    throw unreadable(
      { file },
      'this is RDF/XML or JSON, not Turtle. Download or save it as Turtle.',
    );
  try {
    return new Parser({ format: 'text/turtle' }).parse(text);
  } catch (error) {
    const fault = SyntaxFault.safeParse(error).data;
    if (!fault) throw error;
    const reason = fault.message.replace(/ on line \d+\.$/, '');
    // The parser quotes the text that it stopped at, which may be a password.
    const shown = reason.startsWith('Undefined prefix') || !/password/i.test(text);
    throw unreadable(
      { file, line: fault.context.line },
      `this is not valid Turtle${shown ? `: ${reason.slice(0, 200)}` : ''}.`,
    );
  }
}
