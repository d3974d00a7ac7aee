import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCondition } from '../../src/summary/condition.js';
import { readSummary } from '../../src/summary/document.js';
import { attempt } from '../../src/summary/fault.js';
import { CHART_KINDS, GRAMMAR, TEXT_KINDS } from '../../src/summary/grammar.js';
import { parseTemplate } from '../../src/summary/template.js';
import { parseXml } from '../../src/summary/xml.js';
import { reports, summary } from './reports.js';

const runs = { seed: 5, numRuns: 500 };
const at = { line: 1 };
const soup = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((list) => list.join(''));

test('any text is read or refused with a fault', () => {
  const xml = soup(
    '<a',
    '<__proto__',
    '<constructor/>',
    ' b="',
    ' toString="1"',
    '"',
    '>',
    '/>',
    '</a>',
    '<!--',
    '-->',
    '<![CDATA[',
    ']]>',
    '<?',
    '?>',
    '<!',
    '&',
    '#x0;',
    'amp;',
    '\n',
    'x',
  );
  const words = soup(
    '%%',
    '$$',
    '??',
    'a',
    '.',
    'value',
    '(',
    ')',
    '!',
    '-',
    '1',
    'e',
    '"',
    '&&',
    ' ',
    '?',
    '[',
    '%',
  );
  fc.assert(
    fc.property(xml, words, (markup, text) => {
      expect(() => {
        for (const one of [markup, summary(markup)]) attempt(() => readSummary(one, () => {}));
        attempt(() => parseCondition(text, at).holds(() => 1));
        attempt(() => parseTemplate(text, at));
      }).not.toThrow();
    }),
    runs,
  );
});

test('escaped text comes back as it was', () => {
  const escape = (text) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  fc.assert(
    fc.property(
      soup('&', 'lt;', 'amp;', '#60;', '<', '>', '"', '007', 'ä', '😀', 'true', '1e3'),
      (text) => {
        const element = parseXml(`<a b="${escape(text)}">${escape(text)}</a>`);
        expect([element.text, element.attributes.get('b')]).toEqual([text, text]);
      },
    ),
    runs,
  );
});

test('a text without conditions or placeholders is kept whole', () => {
  fc.assert(
    fc.property(soup('%', '$', '%%', '$$', 'a', ' '), (text) => {
      expect(parseTemplate(text, at).map(({ content }) => content)).toEqual([text]);
    }),
    runs,
  );
});

test('arithmetic follows the usual precedence', () => {
  const number = fc.integer({ min: -50, max: 50 });
  fc.assert(
    fc.property(number, number, number, number, (a, b, c, d) => {
      const condition = parseCondition(
        `${a} - b.value * ${c} < ${d} || !(${a} >= ${b}) && ${c} != 0`,
        at,
      );
      expect(condition.holds(() => b)).toBe(a - b * c < d || (a < b && c !== 0));
    }),
    runs,
  );
});

test('a condition too deep to recurse into is a fault', () => {
  expect(() => parseCondition('('.repeat(100_000), at)).toThrow('over 1000 characters');
  expect(parseCondition(`${'!'.repeat(996)}true`, at).holds(() => 0)).toBe(true);
});

test('any arrangement of elements gives a report whose slices agree with its series', async () => {
  const tags = (name, ...texts) => texts.map((text) => `<${name}>${text}</${name}>`);
  const axis = [
    ...tags('dim', 'area', 'time', 'measure'),
    '<dim total="yes">area</dim>',
    ...tags('stage', 'region', 'town', 'year', 'root', 'leaf'),
    ...tags('item', 'South', '2024'),
    ...tags('set', 'Oulu', 'South'),
    ...tags('measure', 'Rate', 'Patients'),
    ...tags('measureref', 'what'),
  ];
  const side = fc
    .tuple(
      fc.constantFrom('rows', 'rowsMulti', 'columns'),
      fc.array(fc.constantFrom(...axis), { minLength: 1, maxLength: 2 }),
    )
    .map(([name, inside]) => tags(name, inside.join(''))[0]);
  const others = [
    ...tags('dimMulti', 'area', 'time', 'measure'),
    ...tags('filterref', 'where', 'what'),
    ...tags('widthref', 'what'),
  ];
  const presentation = fc
    .tuple(
      fc.constantFrom('bar', 'map', 'table'),
      fc.constantFrom('yes', 'no'),
      fc.array(fc.oneof(fc.constantFrom(...axis, ...others), side), { maxLength: 4 }),
    )
    .map(
      ([kind, yes, inside]) =>
        `<presentation suppression="${yes}"><type ci="yes" sort="asc">${kind}</type>${inside.join('')}</presentation>`,
    );
  const filters =
    '<select id="what"><dim>measure</dim></select><select id="where"><dim>area</dim><default>:last2:</default></select>';
  const api = await reports({
    any: summary(filters + fc.sample(presentation, runs).join(''), 'drill="yes"'),
  });

  for (const args of ['', 'drill: { dimension: "area", keys: ["south"] }']) {
    const charts = (await api.view('any', args)).presentations.filter(
      ({ series }) => series?.length,
    );
    expect(charts.length).toBeGreaterThan(100);
    for (const { slice, categories, series } of charts) {
      const texts = categories.flatMap((_, index) =>
        series.map(({ figures }) => figures[index].cell.text),
      );
      expect(slice.texts.filter(Boolean)).toEqual(texts.filter(Boolean));
    }
  }
});

test('the XSD has the elements, attributes and words that the reader has', () => {
  const schema = parseXml(readFileSync('schema/summary.xsd', 'utf8'));
  const get = (element, name) => element.attributes.get(name);
  const defined = (name, ...kinds) =>
    schema.children.find((one) => kinds.includes(one.name) && get(one, 'name') === name);
  const find = (element, tag) =>
    (element?.children ?? []).flatMap((child) => {
      if (child.name === 'xs:group') return find(defined(get(child, 'ref'), 'xs:group'), tag);
      return child.name === tag ? [child] : find(child, tag);
    });
  const takes = (type) =>
    ({ 'xs:token': 'text', 'xs:double': 'number' })[type] ??
    find(defined(type, 'xs:simpleType'), 'xs:enumeration').map((one) => get(one, 'value'));

  const seen = new Set();
  function compare(element) {
    const [name, type] = [get(element, 'name'), defined(get(element, 'type'), 'xs:complexType')];
    const children = find(type, 'xs:element');
    const attributes = find(type, 'xs:attribute').map((one) => [
      get(one, 'name'),
      takes(get(one, 'type')),
    ]);
    expect({
      name,
      attributes: Object.fromEntries(attributes),
      children: new Set(children.map((one) => get(one, 'name'))),
    }).toEqual({
      name,
      attributes: GRAMMAR[name]?.attributes ?? {},
      children: new Set(GRAMMAR[name]?.children),
    });
    seen.add(name);
    children.forEach(compare);
  }
  compare(defined('summary', 'xs:element'));
  expect(Object.keys(GRAMMAR).filter((name) => !seen.has(name))).toEqual([]);
  expect(takes('kind')).toEqual([...TEXT_KINDS, ...CHART_KINDS, 'table']);
});
