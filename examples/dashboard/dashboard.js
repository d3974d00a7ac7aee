const ENDPOINT = 'http://127.0.0.1:8080/graphql';

// One request gives the whole page. The server translates the names and writes the numbers.
const QUERY = `query Dashboard($lang: Locale, $area: String!) {
  across(
    lang: $lang
    measures: [
      { cube: "demo/gapminder/fact_people", measure: "population" }
      { cube: "demo/gapminder/fact_health", measure: "life_expectancy" }
      { cube: "demo/gapminder/fact_health", measure: "fertility" }
    ]
    by: [{ dimension: "time" }]
    where: [{ dimension: "area", keys: [$area] }]
  ) {
    axes { dimension { name } }
    table(columns: ["measure"]) {
      columns { measure { name unit } }
      rows { nodes { name } cells { value formatted } }
    }
  }
  cube(path: "demo/gapminder/fact_people", lang: $lang) {
    source: property(predicate: "source")
    license: property(predicate: "license")
    dimension(key: "area") {
      countries: nodes(level: "country") { key name level { name } parent { name } }
    }
    slice(by: [{ dimension: "area", level: "country" }], where: [{ dimension: "time", last: 1 }]) {
      cells(order: DESC, first: 10) {
        country: node(dimension: "area") { key name }
        year: node(dimension: "time") { name }
        value
        formatted
      }
    }
  }
}`;

const TEXTS = {
  en: {
    title: 'Half a century in figures',
    language: 'Language',
    byYear: 'Year by year',
    largest: (year) => `The largest populations in this dataset, ${year}`,
    growth: (percent, from, to) => `${percent} from ${from} to ${to}`,
    source: 'Source',
    failed: 'The figures could not be fetched from',
  },
  fi: {
    title: 'Puoli vuosisataa lukuina',
    language: 'Kieli',
    byYear: 'Vuosittain',
    largest: (year) => `Aineiston suurimmat väkiluvut vuonna ${year}`,
    growth: (percent, from, to) => `${percent} vuodesta ${from} vuoteen ${to}`,
    source: 'Lähde',
    failed: 'Lukujen haku epäonnistui osoitteesta',
  },
  sv: {
    title: 'Ett halvt sekel i siffror',
    language: 'Språk',
    byYear: 'År för år',
    largest: (year) => `Datamängdens största folkmängder ${year}`,
    growth: (percent, from, to) => `${percent} från ${from} till ${to}`,
    source: 'Källa',
    failed: 'Siffrorna kunde inte hämtas från',
  },
};

/** By GET, so that the browser sends no preflight request and can revalidate its copy. */
async function ask(variables, signal) {
  const params = new URLSearchParams({ query: QUERY, variables: JSON.stringify(variables) });
  const response = await fetch(`${ENDPOINT}?${params.toString()}`, { signal });
  const { data, errors } = await response.json();
  if (errors) throw new Error(errors[0].message);
  return data;
}

const $ = (selector, within = document) => within.querySelector(selector);

/** Texts go in as text, never as markup. */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A line over an axis that starts at zero. An empty cell leaves a gap in it. */
function linePath(values) {
  const top = Math.max(...values) || 1;
  const point = (value, at) => `${(100 * at) / (values.length - 1)},${100 - (100 * value) / top}`;
  const step = (value, at) => (values[at - 1] == null ? 'M' : 'L') + point(value, at);
  return values.map((value, at) => (value === null ? '' : step(value, at))).join('');
}

function card({ name, unit }, cells, years, lang) {
  const made = $('#card').content.cloneNode(true);
  const [first, last] = [cells[0], cells.at(-1)];
  $('h2', made).textContent = `${name} ${years.at(-1)}`;
  $('strong', made).textContent = last.formatted ?? '–';
  $('.unit', made).textContent = unit;
  if (first.value && last.value !== null) {
    const format = new Intl.NumberFormat(lang, { style: 'percent', signDisplay: 'exceptZero' });
    const percent = format.format(last.value / first.value - 1);
    $('.growth', made).textContent = TEXTS[lang].growth(percent, years[0], years.at(-1));
  }
  $('path', made).setAttribute('d', linePath(cells.map(({ value }) => value)));
  $('.ends :first-child', made).textContent = years[0];
  $('.ends :last-child', made).textContent = years.at(-1);
  return made;
}

function showCountry({ axes, table: { columns, rows } }, lang) {
  const measures = columns.map(([{ measure }]) => measure);
  const years = rows.map(({ nodes }) => nodes[0].name);
  const cellsOf = (column) => rows.map(({ cells }) => cells[column]);
  $('#cards').replaceChildren(...measures.map((one, at) => card(one, cellsOf(at), years, lang)));

  const headings = [axes[0].dimension, ...measures].map(({ name }) =>
    element('th', { scope: 'col' }, name),
  );
  const lines = rows.map(({ cells }, at) =>
    element(
      'tr',
      {},
      element('th', { scope: 'row' }, years[at]),
      ...cells.map(({ formatted }) => element('td', {}, formatted ?? '–')),
    ),
  );
  $('#years').replaceChildren(
    element('thead', {}, element('tr', {}, ...headings)),
    element('tbody', {}, ...lines.reverse()),
  );
}

function showChoice(countries, area) {
  const regions = new Map();
  for (const { key, name, parent } of countries) {
    if (!regions.has(parent.name))
      regions.set(parent.name, element('optgroup', { label: parent.name }));
    regions.get(parent.name).append(element('option', { value: key }, name));
  }
  $('#area-label').textContent = countries[0].level.name;
  $('#area').replaceChildren(...regions.values());
  $('#area').value = area;
}

function showLargest(cells, area, lang) {
  $('#largest-title').textContent = TEXTS[lang].largest(cells[0].year.name);
  const items = cells.map(({ country, value, formatted }) => {
    const parts = [country.name, formatted].map((text) => element('span', {}, text));
    const item = element('li', { ariaCurrent: country.key === area ? 'true' : null }, ...parts);
    item.style.setProperty('--share', `${(100 * value) / cells[0].value}%`);
    return item;
  });
  $('#largest').replaceChildren(...items);
}

/** The choices are kept in the address, so that a link opens the same view. */
function choices() {
  const params = new URLSearchParams(location.hash.slice(1));
  const wanted = [params.get('lang'), ...navigator.languages.map((tag) => tag.split('-')[0])];
  const lang = wanted.find((one) => Object.hasOwn(TEXTS, one)) ?? 'en';
  return { lang, area: params.get('area') ?? 'FI' };
}

function choose(change) {
  location.hash = new URLSearchParams({ ...choices(), ...change }).toString();
}

function showTexts(lang) {
  const texts = TEXTS[lang];
  document.documentElement.lang = lang;
  document.title = texts.title;
  for (const one of document.querySelectorAll('[data-text]'))
    one.textContent = texts[one.dataset.text];
  $('#languages').ariaLabel = texts.language;
  for (const button of $('#languages').children) button.ariaPressed = button.value === lang;
}

let request;

async function update() {
  // An earlier answer that comes late must not replace a later one.
  request?.abort();
  const { signal } = (request = new AbortController());
  const { lang, area } = choices();
  $('main').ariaBusy = true;
  let failure;
  try {
    const { across, cube } = await ask({ lang, area }, signal);
    showChoice(cube.dimension.countries, area);
    showCountry(across, lang);
    showLargest(cube.slice.cells, area, lang);
    $('#source').textContent = `${TEXTS[lang].source}: ${cube.source}. ${cube.license}.`;
  } catch (error) {
    if (signal.aborted) return;
    failure = `${TEXTS[lang].failed} ${ENDPOINT}: ${error.message}`;
  }
  showTexts(lang);
  Object.assign($('#error'), { hidden: !failure, textContent: failure ?? '' });
  $('#content').hidden = Boolean(failure);
  $('main').ariaBusy = false;
}

for (const button of $('#languages').children)
  button.addEventListener('click', () => choose({ lang: button.value }));
$('#area').addEventListener('change', ({ target }) => choose({ area: target.value }));
addEventListener('hashchange', () => void update());
void update();
