// The countries of ISO 3166-1, under the IRIs of the EU Publications Office.
import iso from 'i18n-iso-countries';
import { fold } from '../../model/language.js';
import { countryShapes } from './country-shapes.js';
import type { Scheme, SchemeConcept } from './scheme.js';

const SCHEME = 'http://publications.europa.eu/resource/authority/country';

/** Names are stored in these and the dataset's own: the EU's, the UN's and a few more. */
const LANGUAGES =
  'en fi sv de fr es it pt nl da et lv lt pl cs sk sl hr hu ro bg el ga mt nb is uk tr ru ar zh ja ko'.split(
    ' ',
  );

/** Eurostat's codes, and those that are in use for Kosovo, which has none in the standard. */
const OTHER_CODES: Readonly<Record<string, readonly string[]>> = {
  GR: ['EL'],
  GB: ['UK'],
  XK: ['XKK', 'KSV', 'OWID_KOS'],
};

/** How the UN, the World Bank, the FAO and others write a name, where no locale has it so. */
const SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  BO: ['Plurinational State of Bolivia'],
  BQ: ['Bonaire, Sint Eustatius and Saba'],
  CD: ['Congo, Dem. Rep.', 'DR Congo', 'Congo (Kinshasa)'],
  CG: ['Congo', 'Congo, Rep.'],
  CN: ['China, mainland'],
  CV: ['Cabo Verde'],
  EG: ['Egypt, Arab Rep.'],
  FM: ['Micronesia (country)', 'Micronesia, Fed. Sts.'],
  FO: ['Faeroe Islands'],
  GB: ['United Kingdom of Great Britain and Northern Ireland'],
  HK: ['Hong Kong, China'],
  KG: ['Kyrgyz Republic'],
  KP: ["Democratic People's Republic of Korea"],
  KR: ['Korea'],
  LA: ['Lao PDR'],
  MK: ['Macedonia', 'Macedonia, FYR'],
  MM: ['Burma'],
  MO: ['Macau', 'Macao, China'],
  PS: ['West Bank and Gaza'],
  SK: ['Slovak Republic'],
  SZ: ['Swaziland'],
  TL: ['East Timor', 'Timor'],
  TW: ['Chinese Taipei'],
  VA: ['Holy See', 'Vatican'],
  VE: ['Bolivarian Republic of Venezuela', 'Venezuela, RB'],
  VI: ['United States Virgin Islands'],
  VN: ['Viet Nam'],
  XK: [
    'Kosovo (under UNSC res. 1244)',
    'Kosovo (under United Nations Security Council Resolution 1244/99)',
  ],
  YE: ['Yemen, Rep.'],
};

/** The world and its parts in UN M49, the EU and the euro area. Micronesia is also a country. */
const REGIONS =
  '001 002 003 005 009 011 013 014 015 017 018 019 021 029 030 034 035 039 053 054 061 142 143 145 150 151 154 155 202 419 EU EZ'.split(
    ' ',
  );

const WORDS = new Map(
  Object.entries({
    st: 'saint',
    rep: 'republic',
    dem: 'democratic',
    fed: 'federated',
    sts: 'states',
    the: '',
    of: '',
    and: '',
  }),
);

/** The words in any order, so that `Korea, Rep.` is `Republic of Korea`. */
function simplify(name: string): string {
  const words =
    fold(name)
      .replace(/['’]/g, '')
      .match(/[\p{L}\d]+/gu) ?? [];
  return words
    .map((word) => WORDS.get(word) ?? word)
    .filter(Boolean)
    .sort()
    .join(' ');
}

function namer(lang: string, style: 'long' | 'short'): (code: string) => string | undefined {
  const names = new Intl.DisplayNames(lang, { type: 'region', style, fallback: 'none' });
  return (code) => names.of(code);
}

/** Every language with a code of two letters that `Intl` has names in. */
function intlLanguages(): string[] {
  const letters = Array.from({ length: 26 }, (_, at) => String.fromCharCode(97 + at));
  return Intl.DisplayNames.supportedLocalesOf(letters.flatMap((a) => letters.map((b) => a + b)));
}

/** `languages` are the dataset's own. */
export function countryScheme(languages: readonly string[]): Scheme {
  const stored = Intl.DisplayNames.supportedLocalesOf([...new Set([...LANGUAGES, ...languages])]);
  const namers = stored.map((lang) => ({ lang, nameOf: namer(lang, 'long') }));
  const others = intlLanguages().flatMap((lang) => [namer(lang, 'long'), namer(lang, 'short')]);
  const concepts = Object.entries(iso.getAlpha2Codes()).map(([short, given]): SchemeConcept => {
    const long = short === 'XK' ? 'XKX' : given;
    const official = iso
      .langs()
      .flatMap((lang) => iso.getName(short, lang, { select: 'all' }) ?? []);
    return {
      iri: `${SCHEME}/${long}`,
      codes: [long, short, ...(OTHER_CODES[short] ?? [])],
      names: namers.flatMap(({ lang, nameOf }) => {
        const value = nameOf(short);
        return value === undefined ? [] : [{ lang, value }];
      }),
      aliases: [
        SPELLINGS[short] ?? [],
        [...new Set([...official, ...others.flatMap((nameOf) => nameOf(short) ?? [])])],
      ],
      broader: [],
    };
  });
  return {
    file: 'countries',
    iri: SCHEME,
    names: [{ lang: 'en', value: 'Countries' }],
    concepts,
    isOrdered: false,
    role: 'geo',
    simplify,
    aggregates: namers.flatMap(({ nameOf }) => REGIONS.flatMap((code) => nameOf(code) ?? [])),
    shapes: (wanted) =>
      countryShapes(new Map([...wanted].map(([id, { codes }]) => [id, codes[1] ?? '']))),
  };
}
