// Writes the PxWeb database of a made-up statistical office, in English and Swedish. It is the same
// on every run, and a smaller office is the first tables of a larger one.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** How many tables the office has. */
export const OFFICE_TABLES = Number(process.env['KUUTIO_BENCH_TABLES'] ?? 5000);

export interface Words {
  readonly en: string;
  readonly sv: string;
}

export interface OfficeTable {
  readonly file: string;
  /** The dataset that `kuutio sync` makes of it, as SUBJECT/DATASET. */
  readonly dataset: string;
  /** The table's number, which is its `MATRIX`. */
  readonly id: string;
  readonly title: Words;
  /** The name of one of its nodes, in the dimension `area`. */
  readonly town: string;
}

function words(list: string): Words[] {
  return list.split(/,\s*/).map((pair) => {
    const [en = '', sv = en] = pair.split('=');
    return { en, sv };
  });
}

const SUBJECTS = words(`Population=Befolkning, Labour market=Arbetsmarknad, Education=Utbildning,
  Health care=Hälso- och sjukvård, Housing=Boende, Environment=Miljö, Energy=Energi,
  Transport=Transporter, Agriculture=Jordbruk, Prices=Priser, Public finances=Offentlig ekonomi,
  Trade=Handel, Culture and leisure=Kultur och fritid, Justice=Rättsväsende,
  Business activities=Näringsverksamhet, Living conditions=Levnadsförhållanden`);
const TOPICS = words(`Structure=Struktur, Changes=Förändringar, Projections=Framskrivningar,
  Annual survey=Årlig undersökning, Register data=Registerdata, Regional accounts=Regionala räkenskaper,
  Short-term indicators=Konjunkturindikatorer, Older series=Äldre serier, Costs=Kostnader,
  International comparisons=Internationella jämförelser`);
const THINGS = words(`Inhabitants=Invånare, Births=Födda, Deaths=Döda, Marriages=Giftermål,
  Divorces=Skilsmässor, Immigrants=Invandrare, Households=Hushåll, Employees=Anställda,
  Jobseekers=Arbetssökande, Vacancies=Lediga jobb, Wages=Löner, Pensions=Pensioner, Pupils=Elever,
  Teachers=Lärare, Degrees=Examina, Patients=Patienter, Prescriptions=Recept, Surgeries=Operationer,
  Dwellings=Bostäder, Rents=Hyror, Building permits=Bygglov, Emissions=Utsläpp, Waste=Avfall,
  Water use=Vattenanvändning, Electricity=Elektricitet, District heating=Fjärrvärme,
  Passenger cars=Personbilar, Road accidents=Trafikolyckor, Freight=Gods, Harvests=Skördar,
  Cattle=Nötkreatur, Fellings=Avverkningar, Catches=Fångster, Taxes=Skatter, Debts=Skulder,
  Subsidies=Subventioner, Exports=Export, Imports=Import, Turnover=Omsättning, Bankruptcies=Konkurser,
  Investments=Investeringar, Library loans=Bibliotekslån, Museum visits=Museibesök,
  Overnight stays=Övernattningar, Offences=Brott, Convictions=Domar, Voters=Väljare, Patents=Patent`);
const KINDS = words(`Registered=Registrerade, Estimated=Skattade, New=Nya, Reported=Anmälda,
  Preliminary=Preliminära, Projected=Framskrivna, Municipal=Kommunala, Private=Privata,
  Foreign=Utländska, Seasonally adjusted=Säsongrensade, Recurring=Återkommande, Rural=Lantliga`);
const MEASURES = words(`Number=Antal, Per 1000 inhabitants=Per 1000 invånare, Index=Index,
  Mean=Medelvärde, Median=Median, Annual change=Årsförändring`);
const BREAKDOWNS = Object.entries({
  'sex=kön': 'Men=Män, Women=Kvinnor',
  'age=ålder': '0-14 years=0-14 år, 15-64 years=15-64 år, 65 years or more=65 år eller mer',
  'sector=sektor': 'State=Staten, Enterprises=Företag, Associations=Föreningar',
  'education=utbildning': 'Primary=Förgymnasial, Secondary=Gymnasial, Tertiary=Eftergymnasial',
  'industry=näringsgren': 'Mining=Gruvor, Manufacturing=Tillverkning, Services=Tjänster',
  'citizenship=medborgarskap': 'Belgium=Belgien, Japan=Japan, Iceland=Island',
  'tenure=upplåtelseform': 'Rented=Hyresrätt, Owned=Äganderätt',
  'size=storlek': 'Small=Små, Medium-sized=Medelstora, Large=Stora',
}).map(([name, values]) => ({ name: words(name)[0]!, values: words(values) }));

const STEMS = `Alm Ask Berg Björk Bro Dal Ek Eng Falk Fors Gran Gull Hag Hall Hed Holm Häll Järn Karl
  Kil Kung Lax Lid Lind Ljus Lund Lök Mal Mark Mjöl Mo Mun Norr Ny Näs Oxel Ramn Ronne Rätt Sand Sig
  Sjö Skog Sol Sten Stor Sund Svan Säv Söder Tall Tor Tran Ulv Vall Var Vik Väst Åker Älv Äng Ör Öster`;
const ENDINGS = `a arp boda borg bruk by dala fors hamn hult inge köping lunda löv myra näs red ryd
  sala sta stad sund torp tuna um vik ås ö`;
/** Each table has some of these, so that a name is in many tables but not in all. */
export const TOWNS = ENDINGS.split(/\s+/).flatMap((end) =>
  STEMS.split(/\s+/).map((stem) => stem + end),
);

/** Whole numbers below a bound, from a linear congruential generator. */
function seeded(seed: number): (below: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

const quoted = (texts: readonly string[]): string => texts.map((text) => `"${text}"`).join(',\n');

function makeTable(id: string, subject: Words, draw: (below: number) => number) {
  const pick = <T>(list: readonly T[]): T => list[draw(list.length)]!;
  const [kind, thing, breakdown] = [pick(KINDS), pick(THINGS), pick(BREAKDOWNS)];
  const [firstTown, firstYear] = [draw(TOWNS.length), 1990 + draw(32)];
  const towns = Array.from({ length: 150 + draw(250) }, (_, at) => (firstTown + at) % TOWNS.length);
  const years = [0, 1, 2].map((at) => String(firstYear + at));
  const span = `${years[0]}-${years.at(-1)}`;
  const title = {
    en: `${kind.en} ${thing.en.toLowerCase()} by area and ${breakdown.name.en}, ${span}`,
    sv: `${kind.sv} ${thing.sv.toLowerCase()} efter område och ${breakdown.name.sv}, ${span}`,
  };
  const measure = pick(MEASURES);
  const edition = (lang: keyof Words): string[] => {
    const tag = lang === 'en' ? '' : `[${lang}]`;
    const [area, year] = lang === 'en' ? ['area', 'year'] : ['område', 'år'];
    const by = breakdown.name[lang];
    return [
      `SUBJECT-AREA${tag}="${subject[lang]}"`,
      `TITLE${tag}="${title[lang]}"`,
      `CONTENTS${tag}="${thing[lang]}"`,
      `UNITS${tag}="${measure[lang]}"`,
      `STUB${tag}="${area}","${by}"`,
      `HEADING${tag}="${year}"`,
      `VALUES${tag}("${area}")=${quoted(towns.map((town) => TOWNS[town]!))}`,
      `VALUES${tag}("${by}")=${quoted(breakdown.values.map((value) => value[lang]))}`,
      `VALUES${tag}("${year}")=${quoted(years)}`,
      `TIMEVAL${tag}("${year}")=TLIST(A1),${quoted(years)}`,
      `CODES${tag}("${area}")=${quoted(towns.map((town) => `K${1000 + town}`))}`,
    ];
  };
  const rows = Array.from({ length: towns.length * breakdown.values.length }, () =>
    years.map(() => draw(100_000)).join(' '),
  );
  const statements = [
    'CHARSET="ANSI"',
    'CODEPAGE="utf-8"',
    'LANGUAGE="en"',
    'LANGUAGES="en","sv"',
    'DECIMALS=0',
    `MATRIX="${id}"`,
    ...edition('en'),
    ...edition('sv'),
    `DATA=\n${rows.join('\n')}`,
  ];
  return { title, town: TOWNS[firstTown]!, text: `${statements.join(';\n')};\n` };
}

/** Writes the office's tables under `folder`, in subjects and topics that have aliases. */
export function writeOffice(folder: string, tables = OFFICE_TABLES): OfficeTable[] {
  const named = (place: string, name: Words): string => {
    if (mkdirSync(place, { recursive: true }) === undefined) return place;
    for (const [lang, text] of Object.entries(name))
      writeFileSync(path.join(place, `Alias_${lang}.txt`), text);
    return place;
  };
  return Array.from({ length: tables }, (_, number) => {
    const draw = seeded(number);
    const [subject, topic] = [draw(SUBJECTS.length), draw(TOPICS.length)];
    const [key, id] = [`s${subject + 1}`, `tab${String(number + 1).padStart(5, '0')}`];
    const top = named(path.join(folder, key), SUBJECTS[subject]!);
    const file = path.join(named(path.join(top, `t${topic + 1}`), TOPICS[topic]!), `${id}.px`);
    const { text, ...told } = makeTable(id.toUpperCase(), SUBJECTS[subject]!, draw);
    writeFileSync(file, text);
    return { file, dataset: `${key}/${id}`, id: id.toUpperCase(), ...told };
  });
}
