// Asks for every field of a schema, by way of the objects that the answers turn out to hold.
import {
  getNamedType,
  isAbstractType,
  isLeafType,
  isObjectType,
  isRequiredArgument,
} from 'graphql';
import { getOrCreate } from '../../../src/model/maps.js';

/** Every field of a schema's own object types, as `Type.field`. */
export const fieldsIn = (schema) =>
  Object.values<any>(schema.getTypeMap())
    .filter((type) => isObjectType(type) && !type.name.startsWith('__'))
    .flatMap((type) => Object.keys(type.getFields()).map((name) => `${type.name}.${name}`));

/** A field with the first value of each required argument, and then with each other value in turn. */
function callsOf(field, valuesOf): string[] {
  const required = field.args.filter(isRequiredArgument);
  const base = Object.fromEntries(required.map((arg) => [arg.name, valuesOf(field, arg)[0]]));
  const varied = field.args.flatMap((arg) =>
    valuesOf(field, arg).map((value) => ({ ...base, [arg.name]: value })),
  );
  const lists = [base, ...varied].map((args) => Object.entries(args).map((one) => one.join(': ')));
  return [...new Set(lists.map((list) => field.name + (list[0] ? `(${list.join(', ')})` : '')))];
}

const isPlain = (field) => isLeafType(getNamedType(field.type)) && field.args.length === 0;

/** What can be read of a type without going further. */
function leavesOf(schema, type): string {
  if (isLeafType(type)) return '';
  const each = (isAbstractType(type) ? schema.getPossibleTypes(type) : [type]).map((one) => {
    const names = Object.values<any>(one.getFields())
      .filter((field) => isLeafType(getNamedType(field.type)))
      .filter((field) => !field.args.some(isRequiredArgument))
      // Two types of a union may give one name different types.
      .map(({ name }) => `${one.name}_${name}: ${name}`);
    return `... on ${one.name} { __typename ${names.join(' ')} }`;
  });
  return `{ ${each.join(' ')} }`;
}

const objectsAt = (value, [key, ...rest]: string[]) =>
  [value]
    .flat(Infinity)
    .filter((one) => one != null)
    .flatMap((one) => (key ? objectsAt(one[key], rest) : [one]));

/** The most calls that a small type has. */
const SMALL = 7;

interface Step {
  type: any;
  field: any;
  call: string;
}

/**
 * Gives the fields that had a value. `valuesOf(field, arg)` lists the literals to try, and
 * `ask(query)` gives an answer's data. Under each root call for which `goesOn(call, type)` holds,
 * a type is walked from the first place where it turns up, and a small one from every call.
 */
export async function walk(schema, valuesOf, ask, goesOn): Promise<Set<string>> {
  const answered = new Set<string>();
  const walked = new Set<string>();
  const known = new Map<string, Step[]>();
  const stepsFrom = (type): Step[] =>
    Object.values<any>(type.getFields())
      .filter((field) => !isPlain(field))
      .flatMap((field) => callsOf(field, valuesOf).map((call) => ({ type, field, call })));
  const roots = [schema.getQueryType(), schema.getMutationType()].filter(Boolean);
  const queue = roots.flatMap(stepsFrom).map((step) => [step]);

  for (const steps of queue) {
    const { type, field, call } = steps.at(-1);
    const query = steps.reduceRight(
      (inner, step) => `{ ... on ${step.type.name} { ${step.call} ${inner} } }`,
      leavesOf(schema, getNamedType(field.type)),
    );
    const data = await ask(steps[0].type === roots[0] ? query : `mutation ${query}`);
    const keys = steps.map((step) => step.field.name);
    for (const found of objectsAt(data, keys)) {
      answered.add(`${type.name}.${field.name}`);
      const { __typename: name, ...leaves } = isLeafType(getNamedType(field.type))
        ? ({} as any)
        : found;
      if (!name) continue;
      for (const [alias, value] of Object.entries(leaves)) {
        if (value !== null) answered.add(`${name}.${alias.slice(name.length + 1)}`);
      }
      const next = getOrCreate(known, name, () => stepsFrom(schema.getType(name)));
      const via = next.length <= SMALL ? `${type.name}.${call}` : '';
      const place = `${steps[0].call} ${via} ${name}`;
      if (walked.has(place) || !goesOn(steps[0].call, name)) continue;
      walked.add(place);
      queue.push(...next.map((step) => [...steps, step]));
    }
  }
  return answered;
}
