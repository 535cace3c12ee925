// Times a command, and adds the seconds to what it wrote on descriptor 3. A child starts as a copy of its parent, whose
// size would count in its time and in its peak memory, so the parent is this small process and not the benchmark.
import { spawnSync } from 'node:child_process';
import { writeSync } from 'node:fs';

const [command, ...args] = process.argv.slice(2);
const started = performance.now();
const { status } = spawnSync(command, args, { stdio: [0, 1, 2, 3], timeout: 300_000 });
writeSync(3, ` ${(performance.now() - started) / 1000}`);
process.exitCode = status ?? 1;
