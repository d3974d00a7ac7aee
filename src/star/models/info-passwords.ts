// A `password` in an `info` must lock wherever it stands. Those of dimensions, hierarchies, levels
// and measures are among their notes. Any other locks the cube that it is in, or else every cube.
import type { Triple } from '../../model/dataset.js';
import { isBreakage, property, type StarModel } from '../../model/star.js';
import { modelRef, THIS_MODEL, triplesAbout } from '../describe.js';
import type { Bundle } from './cubes/model.js';
import { declaredName, isRecord, jsonItems } from './json.js';

/** The lists whose items have notes. */
const DESCRIBED = /^(dimensions|hierarchies|levels|aggregates|measures)$/;

/** The passwords that an `info` gives: one, or a list. */
export function passwordsInInfo(info: unknown): string[] {
  return Object.entries(isRecord(info) ? info : {})
    .filter(([key, value]) => /^\s*password\s*$/i.test(key) && value !== null)
    .flatMap(([, value]): unknown[] => (Array.isArray(value) && value.length > 0 ? value : [value]))
    .map((value) => (typeof value === 'string' || typeof value === 'number' ? String(value) : ''));
}

export function infoPasswords(bundle: Bundle, cubes: NonNullable<StarModel['cubes']>): Triple[] {
  const parts = cubes.flatMap((cube) => {
    if (isBreakage(cube)) return [];
    const hierarchies = cube.dimensions.flatMap((dimension) => dimension.hierarchies);
    const levels = hierarchies.flatMap((hierarchy) => hierarchy.levels);
    return [...cube.measures, ...cube.dimensions, ...hierarchies, ...levels];
  });
  const notes = parts.flatMap((part) => part.notes);
  const noted = new Set(notes.flatMap((one) => (one.predicate === 'password' ? one.value : [])));

  /** `list` is the key that the value stands under, past any array or object of names. */
  function strays(value: unknown, list: string): string[] {
    if (Array.isArray(value)) return value.flatMap((item) => strays(item, list));
    if (!isRecord(value)) return [];
    const own = passwordsInInfo(value['info']);
    const isByName = DESCRIBED.test(list) && !('name' in value);
    return [
      ...own.filter((password) => !(DESCRIBED.test(list) && noted.has(password))),
      ...Object.entries(value).flatMap(([key, one]) =>
        key === 'info' || (key === 'cubes' && list === '')
          ? []
          : strays(one, isByName && isRecord(one) ? list : key),
      ),
    ];
  }
  const locking = (ref: string, passwords: readonly string[]): Triple[] =>
    triplesAbout(
      ref,
      passwords.map((password) => property('password', password)),
    );

  const ofCubes = [...jsonItems(bundle.model, 'cubes'), ...bundle.cubes].flatMap((json) => {
    const cube = cubes.find(({ key }) => key === declaredName(json));
    const ref = cube ? modelRef(THIS_MODEL, 'cube', cube.key) : modelRef(THIS_MODEL);
    return locking(ref, strays(json.value, 'cubes'));
  });
  const ofModel = [
    ...strays(bundle.model.value, ''),
    ...bundle.dimensions.flatMap(({ value }) => strays(value, 'dimensions')),
  ];
  return [...ofCubes, ...locking(modelRef(THIS_MODEL), ofModel)];
}
