import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { realData, realFile } from '../support/files.js';
import { serving, statementsDuring } from '../support/gateway.js';

test.skipIf(!realData)(
  "a nested query gives all of THL's own answer with one statement",
  async () => {
    const api = await serving({ 'thil/perus03j': realFile('hydra/thl-hospital') });
    const { result, statements } = await statementsDuring(() =>
      api.data(`{ cube(path: "thil/perus03j") {
      cell(at: [{ dimension: "speciality", codes: ["65"] }, { dimension: "measure", sids: [17881] }]) {
        areas: drill(by: { dimension: "area", total: true }) {
          area: node(dimension: "area") { sid name }
          years: drill(by: { dimension: "time", total: true }) { year: node(dimension: "time") { sid name } text }
    } } } }`),
    );
    expect(statements).toHaveLength(1);

    const { dimension, value } = JSON.parse(
      readFileSync(realFile('tiku-answers/hospital.json'), 'utf8'),
    ).dataset;
    const categories = ({ category }) =>
      Object.entries<number>(category.index)
        .sort(([, a], [, b]) => a - b)
        .map(([sid]) => ({ sid: Number(sid), name: category.label[sid] }));
    const years = categories(dimension.time);
    const { areas } = result.cube.cell;
    expect(areas).toEqual(
      categories(dimension.area).map((area, row) => ({
        area,
        years: years.map((year, column) => ({
          year,
          text: value[row * years.length + column] ?? null,
        })),
      })),
    );
    expect(areas.flatMap((area) => area.years).filter(({ text }) => text !== null)).toHaveLength(
      286,
    );
    expect(areas.at(-1).years.find(({ year }) => year.name === '2025').text).toBe('74504');
  },
);
