import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainText } from '../../src/model/plain-text.js';
import { parseInstant } from '../../src/model/time/parse-instant.js';

test.each([
  ['<b>Total</b> <SPAN class="x">nests</SPAN>', 'Total nests'],
  ['<p>One.</p><p>Two,<br/>three.</p>', 'One.\n\nTwo,\nthree.'],
  ['<ul><li>One</li><li>Two</li></ul>', '• One\n• Two'],
  ['10<sup>3</sup> t CO<sub>2</sub>, 1<sup>st</sup>', '10³ t CO₂, 1st'],
  ['<A HREF=http://x.org/a TARGET=_blank><em>More</em></A>', 'More (http://x.org/a)'],
  ['<a href="http://x.org/?a=1&copy=2">x.org/?a=1&copy=2</a>', 'http://x.org/?a=1&copy=2'],
  ['<a href="mailto:a@x.org">a@x.org</a>', 'a@x.org'],
  ['[b]See[/b] [url=https://x.org]this[/url]', 'See this (https://x.org)'],
  ['See [this](https://x.org).', 'See this (https://x.org).'],
  ['&lt;5&nbsp;years &amp;amp; &auml;&#228;&#0;', '<5 years & ää\uFFFD'],
  ['&lt;b&gt;Bold&lt;/b&gt;', 'Bold'],
  ['A<script>alert(1)</script><!-- hidden --> <img src=x alt="map">', 'A map'],
])('%j is reduced to its text', (given, text) => {
  expect(plainText(given)).toBe(text);
});

test.each([
  '<5',
  'a < b > c',
  'a<b>c',
  'x<p and y>q',
  '<15 or >65',
  '<unknown>',
  'Write to <a@x.org> or <https://x.org>',
  'R&D;  AT&T',
  'Deaths [b] (see [1])',
])('%j only looks like markup, and stays', (text) => {
  expect(plainText(text)).toBe(text);
});

test('words and comparisons come out whole, whatever tags are around them', () => {
  const word = fc.stringMatching(/^[<>]?[0-9][a-z]{0,5}$/);
  const tag = fc.constantFrom('b', 'i', 'span', 'font', 'strong');
  const property = fc.property(
    fc.array(fc.tuple(word, fc.array(tag, { maxLength: 3 }))),
    (parts) => {
      const marked = parts.map(([text, tags]) =>
        tags.reduce((all, one) => `<${one}>${all}</${one}>`, text),
      );
      expect(plainText(marked.join(' '))).toBe(parts.map(([text]) => text).join(' '));
    },
  );
  fc.assert(property, { seed: 1 });
});

test.each([
  ['13/09/2016 09:41:40', '2016-09-13T09:41:40'],
  ['3.4.2024', '2024-04-03'],
  ['9/13/2016', '2016-09-13'],
  ['3/4/2024 1:05:00 PM', '2024-03-04T13:05:00'],
  ['20240131 08:00', '2024-01-31T08:00:00'],
  ['2024-01-31T23:00:00+0100', '2024-01-31T23:00:00+01:00'],
  ['2024-01-31T08.00.00Z', '2024-01-31T08:00:00Z'],
  ['Tue, 13 Sep 2016 09:41:40 GMT', '2016-09-13T09:41:40Z'],
  ['March 5, 2024', '2024-03-05'],
  ['2024-02-30', undefined],
  ['last spring', undefined],
])('the time of an update %j is %s', (text, iso) => {
  expect(parseInstant(text)).toBe(iso);
});
