import { baseName } from '../storage/paths.js';
import type { FileInfo } from '../storage/storage.js';

/** The listed files that none of the needed paths leads to. */
export function unneeded(files: readonly FileInfo[], needed: ReadonlySet<string>): FileInfo[] {
  // A path that the listing lacks may reach one of the listed files by another way, such as a link.
  const listed = new Set(files.map(({ path }) => path));
  const neededNames = new Set([...needed].filter((path) => !listed.has(path)).map(baseName));
  return files.filter(({ path }) => !needed.has(path) && !neededNames.has(baseName(path)));
}
