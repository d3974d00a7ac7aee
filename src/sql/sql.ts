import pg from 'pg';

/** A piece of a statement: text written by us, with values kept apart as parameters. */
export class Sql {
  /** A value stands between each two texts. */
  constructor(
    readonly texts: readonly string[],
    readonly values: readonly unknown[] = [],
    /** Set on a whole statement that is worth preparing. */
    readonly recurs = false,
  ) {}
}

/** Builds a statement. An `Sql` is spliced in, and anything else becomes a parameter. */
export function sql(strings: TemplateStringsArray, ...values: unknown[]): Sql {
  return new Sql(strings, values);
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

/** Marks a statement whose text is likely to come again, so that its plan can be kept. */
export function recurring({ texts, values }: Sql): Sql {
  return new Sql(texts, values, true);
}

/** As in `sql`, a text among the pieces becomes a parameter. */
export function join(pieces: readonly (Sql | string)[], separator = ', '): Sql {
  return new Sql(['', ...pieces.slice(1).map(() => separator)], pieces);
}

export function compile(statement: Sql): { text: string; values: unknown[] } {
  const values: unknown[] = [];
  function textOf(piece: Sql): string {
    let text = piece.texts[0] ?? '';
    piece.values.forEach((value, index) => {
      text += value instanceof Sql ? textOf(value) : `$${values.push(value)}`;
      text += piece.texts[index + 1] ?? '';
    });
    return text;
  }
  return { text: textOf(statement), values };
}
