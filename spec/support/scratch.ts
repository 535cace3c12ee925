import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

let root = '';

/** A new empty folder outside the checkout, removed when the test file ends. */
export function scratch() {
  if (!root) {
    root = realpathSync(mkdtempSync(join(tmpdir(), 'partex-')));
    process.on('exit', () => rmSync(root, { recursive: true, force: true }));
  }
  return mkdtempSync(join(root, 'case-'));
}
