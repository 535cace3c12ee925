/**
 * Follows the README from top to bottom in a fresh clone. A block that starts with a comment is saved under the name in
 * it, a `sh` block is run, and a `text` block is how the output of the commands before it ends.
 */
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { writeFiles } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

const readme = readFileSync('README.md', 'utf8');

test('every block of the README works', () => {
  let folder = join(scratch(), 'partex');
  execFileSync('git', ['clone', '--quiet', '.', folder]);
  // The test command is a step of CI itself, which need not run twice.
  assert.match(readFileSync('.ci/run', 'utf8'), /^npm test$/m);
  let output = '';
  for (const [, language, text] of readme.matchAll(/^```(\w*)\n(.*?)^```$/gms)) {
    if (language === 'sh') {
      const script = `${text.replace(/^npm test$/m, '')}\npwd`;
      const lines = execFileSync('sh', ['-ec', script], { cwd: folder, encoding: 'utf8' }).trimEnd().split('\n');
      folder = lines.pop();
      output = `${lines.join('\n')}\n`;
    } else if (language === 'text') {
      assert.is(output.slice(-text.length), text);
    } else {
      const [, name] = /^(?:--|\/\/) (\S+)\n/.exec(text) ?? assert.unreachable(`A ${language} block names no file.`);
      writeFiles(folder, { [name]: text });
    }
  }
  assert.ok(existsSync(join(folder, 'warehouse/default/by_day/_delta_log')));
});

test('the README links to every page of the manual, and to no other', () => {
  const linked = new Set(Array.from(readme.matchAll(/\]\(docs\/([\w-]+\.md)\)/g), ([, page]) => page));
  assert.equal(
    [...linked].sort(),
    readdirSync('docs')
      .filter((name) => name.endsWith('.md'))
      .sort(),
  );
});

test.run();
