import { UNSUPPORTED_FEATURE } from '../conditions/common.js';
import { fail } from '../values/error.js';
import { localStorage } from './local.js';
import { schemeOf } from './paths.js';
import type { Storage } from './storage.js';

/** The storage that holds an absolute path or URL. */
export function storageFor(path: string): Storage {
  const scheme = schemeOf(path);
  if (scheme === undefined) return localStorage;
  return fail(UNSUPPORTED_FEATURE, `Cannot reach ${path}: there is no storage for ${scheme}:// paths.`);
}
