// Runs a pipeline whose view `late` has the given rows:  node writer-process.mjs '{ module, warehouse, rows, … }'
//   killAt: die by SIGKILL just before that call to the disk.
//   wait: with the transaction begun, print a line and wait for standard input to end, so that writers truly overlap.
import { once } from 'node:events';
import { watchDisk } from './disk-calls.mjs';

const { module, warehouse, rows = [], killAt, wait } = JSON.parse(process.argv[2]);
const { run } = await import(module);

async function* late() {
  if (wait) {
    console.log('ready');
    await once(process.stdin.resume(), 'end');
  }
  yield* rows;
}

let calls = 0;
if (killAt !== undefined) watchDisk(() => calls++ === killAt && process.kill(process.pid, 'SIGKILL'));
try {
  await run({ warehouse, threads: 1, inputs: { late: late() } });
} catch (error) {
  console.error(error.condition ?? error);
  process.exitCode = 1;
}
