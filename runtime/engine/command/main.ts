/** `node BUNDLE [flags]`. */
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import type { Run } from '../options.js';

function isMain(url: string): boolean {
  try {
    // `require.resolve` adds the extension, as `node flights` does.
    return isMainThread && realpathSync(createRequire(url).resolve(process.argv[1])) === realpathSync(fileURLToPath(url));
  } catch {
    return false;
  }
}

export async function main(run: Run, url: string): Promise<void> {
  if (!isMain(url)) return;
  const [{ cac }, { addRunFlags, readRunFlags, Runner, UsageError }] = await Promise.all([import('cac'), import('./index.js')]);
  const cli = cac(`node ${basename(process.argv[1])}`);
  addRunFlags(cli.command('', 'Run this pipeline')).action(async () => {
    if (cli.args.length > 0) throw new UsageError(`Unexpected argument '${cli.args[0]}'.`);
    const runner = new Runner(readRunFlags(process.argv.slice(2)));
    await runner.run(run).catch((error) => runner.fail(error));
    process.exitCode = await runner.finish();
  });
  try {
    cli.help().parse(process.argv, { run: false });
    await cli.runMatchedCommand();
  } catch (error) {
    if (!(error instanceof UsageError || (error instanceof Error && error.name === 'CACError'))) throw error;
    process.stderr.write(`error ${error.message}\nRun with --help to see the flags.\n`);
    process.exitCode = 2;
  }
}
