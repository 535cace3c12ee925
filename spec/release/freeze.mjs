// Has a built copy of a release write what later releases must still open.
//   node spec/release/freeze.mjs CHECKOUT COMMIT
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { surfaceOf } from './surface.mjs';

const here = fileURLToPath(new URL('.', import.meta.url));
const checkout = resolve(process.argv[2]);
const target = join(here, 'frozen', process.argv[3]);
if (existsSync(target)) throw new Error(`${target} is already frozen.`);

const work = join(tmpdir(), 'partex-release');
const partex = (...args) => execFileSync(process.execPath, [join(checkout, 'dist/cli.js'), ...args], { cwd: work });
mkdirSync(join(work, 'node_modules'), { recursive: true });
process.on('exit', () => rmSync(work, { recursive: true }));
symlinkSync(checkout, join(work, 'node_modules/partex'));

partex('sql', '-f', join(here, 'tables.sql'));
partex('sql', '-f', join(here, 'later.sql'));
partex('build', join(here, 'pipelines'), '--out', 'modules');

/** Kills an overwrite at ever later calls to the disk, until it dies committed and with its files half moved. */
function leaveUnfinished() {
  const trial = join(work, 'trial');
  const module = pathToFileURL(join(work, 'modules/overwrite.js')).href;
  const rows = [
    { id: 4, p: 'a' },
    { id: 5, p: 'c' },
  ];
  for (let killAt = 0; killAt < 200; killAt++) {
    rmSync(trial, { recursive: true, force: true });
    cpSync(join(work, 'warehouse'), trial, { recursive: true });
    const request = JSON.stringify({ module, warehouse: trial, rows, killAt });
    spawnSync(process.execPath, [join(here, '../tables/writer-process.mjs'), request]);
    const files = readdirSync(join(trial, 'default/unfinished'), { recursive: true });
    const staged = files.filter((name) => /^_partex_staging.*parquet$/.test(name));
    const entries = files.filter((name) => /^_partex_log.*json$/.test(name));
    if (entries.length === 2 && staged.length === 1) return trial;
  }
  throw new Error('No kill left the write half done.');
}

cpSync(leaveUnfinished(), join(target, 'warehouse'), { recursive: true });
cpSync(join(work, 'modules'), join(target, 'modules'), {
  recursive: true,
  filter: (path) => !/package\.json$/.test(path),
});
writeFileSync(join(target, 'surface.txt'), `${(await surfaceOf(checkout)).join('\n')}\n`);
const helpers = Object.keys(await import(pathToFileURL(join(checkout, 'dist/runtime.js')).href));
writeFileSync(join(target, 'helpers.txt'), `${helpers.join('\n')}\n`);
