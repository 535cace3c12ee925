// Preloaded into every task on the cluster. The first that has a file in the doomed table is killed on the spot.
const { existsSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');

const { DOOMED_TABLE, KILL_RECORD } = process.env;
const { id } = JSON.parse(readFileSync(`${process.argv[2]}/task.json`, 'utf8'));

function killIfWriting() {
  if (existsSync(KILL_RECORD) || !existsSync(DOOMED_TABLE)) return;
  if (!readdirSync(DOOMED_TABLE, { recursive: true }).some((name) => name.includes(`part-${id}-`))) return;
  writeFileSync(KILL_RECORD, id);
  process.kill(process.pid, 'SIGKILL');
}

setInterval(killIfWriting, 20).unref();
process.on('exit', killIfWriting);
