// What the words of a header say of its column, in the languages that tables most often come in.
import { fold } from '../../../model/language.js';
import { hintIn } from '../../../model/time/name-hint.js';
import { looksLikeTotal } from '../../sums.js';
import { splitCode } from '../cell-text.js';

/** A header's words in lower case, without what is in brackets: `LocID (M49)` gives `loc id`. */
export function wordsOf(header: string): string {
  const text = (splitCode(header)?.[0] ?? header).replace(
    /(?<=\S.*)\s*[[(](?!(id|codes?|labels?)\))[^\])]*[\])]/gi,
    '',
  );
  const spaced = text.replace(/(?<=[\p{Ll}\d])\p{Lu}/gu, ' $&');
  return (
    fold(spaced)
      .match(/[\p{L}\p{N}]+/gu)
      ?.join(' ') ?? ''
  );
}

/** A test of a header's words. In the list, `_` is a space and `*` any part of a word. */
function among(list: string, around: (words: string) => string): (header: string) => boolean {
  const words = list
    .replaceAll(' ', '|')
    .replaceAll('_', ' ')
    .replaceAll('*', String.raw`\S*`);
  const pattern = new RegExp(around(`(${words})`), 'u');
  return (header) => pattern.test(wordsOf(header));
}
const isOneOf = (list: string): ((header: string) => boolean) =>
  among(list, (words) => `^${words}( (${CODE}|${LABEL}))*( \\d+)?$`);
const endsIn = (list: string): ((header: string) => boolean) =>
  among(list, (words) => `(^| )${words}( (${CODE}|${LABEL}))*( \\d+)?$`);

const CODE =
  'id|ids|\\S*uid|\\S*codes?|cd|codigo|codice|\\S*koodi|\\S*kode?|key|nr|nro|\\S*nummer|\\S*tunnus|\\S*schlussel|iso ?\\d?\\w?|alpha ?\\d|m49|fips|\\S*geoid|abbr\\S*|zip';
const LABEL =
  'names?|nm|labels?|desc|description|text|title|nimi|namn|navn|naam|nom|nombre|nome|libelle|lib|bezeichnung';
const MARKS_CODE = new RegExp(
  `(^| )(${CODE})( \\d+)?$|^(\\S+ )?no$|^(id|code?|codigo|codice|cd|iso) |^[a-z]+\\d\\d ?cd$`,
);
const MARKS_LABEL = new RegExp(`(^| )(${LABEL})$|^(nom|nombre|nome|libelle|lib) `);
const MARKS = new RegExp(
  `^cod(?= )|(?<=^| )(no$|${LABEL}|${CODE.replaceAll('\\S*', '')})(?= |$)|(koodi|kode?|code|nimi|namn|navn|name|(?<=\\d)(cd|nm))$`,
  'g',
);

export const namesCodes = (header: string): boolean => MARKS_CODE.test(wordsOf(header));
export const namesLabels = (header: string): boolean => MARKS_LABEL.test(wordsOf(header));

/** What a column of codes and the column of their names have in common. */
export function stemOf(header: string): string {
  return wordsOf(header).replace(MARKS, '').replaceAll(' ', '').replace(/s$/, '');
}

/** Whether a header is about time, as `Reference day` is. */
export function namesTime(header: string): boolean {
  return hintIn([header], []).kind === 'time';
}

/** Whether a header is a word for time and no more, unlike `Days absent`. */
export function namesPeriod(header: string): boolean {
  const words = wordsOf(header).replace(/^(ref|reference|calendar|fiscal|mid|iso|epi) /, '');
  return (
    /^\S+( (number|num|of (year|month|week)))?$/.test(words) &&
    !/(day|week|month|year)s$/.test(words) &&
    namesTime(words)
  );
}

export const namesValue = isOneOf(
  'value val obs_value data_value datavalue numeric_value value_numeric fact_value_numeric observation valor valeur valore wert waarde arvo varde verdi vaerdi indhold wartosc hodnota значение 値',
);
export const namesMeasure = (header: string): boolean =>
  /^(measure|value variable)( (code|label|name|id))?$/.test(wordsOf(header));
export const namesFlag = endsIn(
  'flag flags flag*_and_footnote* obs_status conf_status obs_conf observation_status marking marker qualifier q footnote_codes',
);
/** These may also be dimensions, as a marital status is. */
export const mayNameFlag = isOneOf(
  'status symbol symbols quality reliability value_status data_status data_quality estado statut',
);
export const namesUnit = isOneOf(
  'unit units uom unit_of_measure* unit_measure value_unit data_value_unit measure_unit measurement_unit yksikko enhet enhed einheit masseinheit eenheid unite unidad unidade unita jednostka* 単位',
);
/** Whether a text is a unit, as `Persons`, `Thousands of dollars` and `2015=100` are. */
export function isUnit(text: string): boolean {
  return /[%‰$€£]|= ?100$|^(x ?)?['’1][ ,.]?000\b/.test(text) || hasUnitWord(text);
}
const hasUnitWord = among(
  'number no nombre anzahl aantal antal* lkm persons personnes personen percent* per pourcentage prozent rate index dollars euros? eur usd thousands? tsd millions? mio mln billions? mrd tonnes t kg ha km2? [kmgt]wh hours years',
  (words) => `^(in )?${words}( |$)`,
);
export const namesScale = isOneOf(
  'scale scalar scalar_factor unit_mult* multiplier magnitude power power_code',
);
export const namesRemark = endsIn(
  'note notes footnote footnotes remark remarks comment comments source sources lahde kalla kilde quelle bron fuente fonte huomautus anmerkung* bemerkung* opmerking* nota notas observaciones 注釈',
);
export const namesBookkeeping = isOneOf(
  'decimals precision vector coordinate terminated sort_order display_order sort last_update* updated* date_modified modified url uri value_type version',
);
/** What pandas and R call a column that had no header, when they save it again. */
export const isPlaceholder = (header: string): boolean =>
  /^(Unnamed: [\d.]+|\.{3}\d+|)$/.test(header);
export const namesPosition = isOneOf('lat latitude lon lng long longitude');
/** Numbers under these are categories if they repeat. */
export const namesCategory = isOneOf(
  'sex gender age age_group class grade group type category level quintile decile percentile region division district area state county zone ward tract sukupuoli ika kon alder alter geschlecht sexe sexo edad leeftijd kunta kommun kommune',
);
export const namesSexOrAge = endsIn(
  'sex gender age age_group* sukupuoli ika kon alder geschlecht alter* sexe sexo edad',
);

export const isSex = among(
  'men women male* female* boys girls miehet naiset man kvinnor menn kvinner maend kvinder mannlich weiblich manner frauen hommes femmes hombres mujeres maschi femmine mannen vrouwen homens mulheres 男 女',
  (words) => `^${words}$`,
);

export function isAge(text: string): boolean {
  return /^(aged? |under |<)?\d{1,3}( ?(-|–|to|à|a|bis) ?\d{0,3}|\+)?( (years?|ans|años|anni|jahre|jaar|år))?( (and over|or more|et plus|y más|und mehr))?$/i.test(
    text,
  );
}

/** Whether a heading stands for all of those beside it. */
export function isWhole(text: string): boolean {
  return looksLikeTotal(text) || /^(annual|year|both sexes|persons|all ages|ensemble)$/i.test(text);
}
