import type { Path } from './names.ts';

/** Keys, and values of keys, that belong to the file format but that this version cannot act on. */
const notOffered = new Map([['exterior.method=boundary', 'the "boundary" method']]);

/** The message for a key, or for that value of it, if it is one of those. */
export function notOfferedMessage(path: Path, value: unknown): string | undefined {
  const key = path.filter((step) => typeof step === 'string').join('.');
  const feature = notOffered.get(key) ?? (typeof value === 'string' ? notOffered.get(`${key}=${value}`) : undefined);
  return feature && `This version of Permea does not offer ${feature}.`;
}
