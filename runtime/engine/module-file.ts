import { statSync } from 'node:fs';
import type { ModuleAddress } from './pipeline.js';

/** Whether loading the module again gives the same code. Its file may have been rebuilt under a running service. */
export function isUnchanged({ url, loadedAt }: ModuleAddress): boolean {
  if (!url.startsWith('file:')) return true;
  const changedAt = statSync(new URL(url), { throwIfNoEntry: false })?.ctimeMs;
  return changedAt !== undefined && changedAt <= loadedAt + 1;
}
