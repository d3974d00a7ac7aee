import { parseLanguage } from '../../model/language.js';
import { groupBy } from '../../model/maps.js';
import { unreadable } from '../report.js';
import { textsOf, type PxStatement } from './statements.js';

/** Each value is looked up in each language. The European Union has 24. */
const MAX_LANGUAGES = 50;

/** The statements of a PX file in one of its languages. */
export class Edition {
  readonly #byKeyword = new Map<string, Map<string, PxStatement[]>>();
  /** The names of the variables, in the order of the cells. */
  readonly variables: readonly string[];

  constructor(
    readonly lang: string | null,
    readonly statements: readonly PxStatement[],
    main?: Edition,
  ) {
    for (const [keyword, own] of groupBy(statements, (one) => one.keyword))
      this.#byKeyword.set(
        keyword,
        groupBy(own, ({ subkeys }) => nameOf(subkeys)),
      );
    this.variables = ['STUB', 'HEADING'].flatMap((keyword) =>
      textsOf(this.find(keyword) ?? main?.find(keyword)).filter(Boolean),
    );
  }

  all(keyword: string, ...subkeys: string[]): PxStatement[] {
    return this.#byKeyword.get(keyword)?.get(nameOf(subkeys)) ?? [];
  }

  find(keyword: string, ...subkeys: string[]): PxStatement | undefined {
    return this.all(keyword, ...subkeys)[0];
  }

  list(keyword: string, ...subkeys: string[]): string[] {
    return textsOf(this.find(keyword, ...subkeys));
  }

  text(keyword: string, ...subkeys: string[]): string | undefined {
    return this.list(keyword, ...subkeys).join(', ') || undefined;
  }
}

function nameOf(subkeys: readonly string[]): string {
  return ['', ...subkeys].join('\0');
}

/** A file's editions, the main language first. `given` names that language in place of the file. */
export function editionsOf(
  statements: readonly PxStatement[],
  given: string | undefined,
  file: string,
): [Edition, ...Edition[]] {
  const declared = textsOf(statements.find(({ keyword }) => keyword === 'LANGUAGE'))[0] ?? '';
  const byLang = groupBy(statements, ({ lang }) => (lang === declared.toLowerCase() ? null : lang));
  if (byLang.size > MAX_LANGUAGES)
    throw unreadable(
      { file },
      `it has ${byLang.size} languages, and ${MAX_LANGUAGES} is the most.`,
    );
  const main = new Edition(given ?? parseLanguage(declared) ?? null, byLang.get(null) ?? []);
  const others = [...byLang].flatMap(([lang, own]) =>
    lang === null ? [] : [new Edition(parseLanguage(lang) ?? lang, own, main)],
  );
  return [main, ...others];
}
