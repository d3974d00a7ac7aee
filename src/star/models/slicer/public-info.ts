import type { SlicerInfo } from '../../../model/slicer.js';
import { isSecret } from '../../../rdf/vocabulary.js';
import { isRecord } from '../json.js';

/** A database's URL, any URL with a password, or libpq's `key=value` form. */
const CONNECTION =
  /\b(postgres(ql)?|mysql|sqlite|mssql|oracle|jdbc)(\+\w+)?:\S*\/|\/\/[^\s/@:]*:[^\s/@]*@|\b(password|dbname)\s*=/i;

/** An `info` object without its passwords and connection strings, however deep they lie. */
export function publicInfo(info: SlicerInfo = {}): SlicerInfo {
  const kept = Object.entries(info).filter(([key, value]) => !isSecret(key) && isPublic(value));
  return Object.fromEntries(kept.map(([key, value]) => [key, publicValue(value)]));
}

function isPublic(value: unknown): boolean {
  return value !== undefined && (typeof value !== 'string' || !CONNECTION.test(value));
}

function publicValue(value: unknown): unknown {
  if (Array.isArray(value)) return value.filter(isPublic).map(publicValue);
  return isRecord(value) ? publicInfo(value) : value;
}
