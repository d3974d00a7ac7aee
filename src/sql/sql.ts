import pg from 'pg';

/** A piece of a statement: text written by us, with values kept apart as parameters. */
export class Sql {
  constructor(readonly parts: readonly (string | { readonly value: unknown })[]) {}
}

/** Builds a statement. An `Sql` is spliced in, and anything else becomes a parameter. */
export function sql(strings: TemplateStringsArray, ...values: unknown[]): Sql {
  return new Sql(
    strings.flatMap((text, index) => {
      if (index === values.length) return [text];
      const value = values[index];
      return value instanceof Sql ? [text, ...value.parts] : [text, { value }];
    }),
  );
}

/** A quoted name, such as `"schema"."table"`. */
export function identifier(...names: string[]): Sql {
  return new Sql([names.map((name) => pg.escapeIdentifier(name)).join('.')]);
}

/** A quoted constant, for the statements that take no parameters. */
export function literal(text: string): Sql {
  return new Sql([pg.escapeLiteral(text)]);
}

/** Text that is SQL already. It must come from the operator or the database, never a caller. */
export function trusted(text: string): Sql {
  return new Sql([text]);
}

export function join(pieces: readonly Sql[], separator = ', '): Sql {
  return new Sql(pieces.flatMap(({ parts }, index) => (index ? [separator, ...parts] : parts)));
}

export function compile({ parts }: Sql): { text: string; values: unknown[] } {
  const values: unknown[] = [];
  const text = parts.map((part) =>
    typeof part === 'string' ? part : `$${values.push(part.value)}`,
  );
  return { text: text.join(''), values };
}
