/** Runs the command line on two real executor processes, all on loopback. */
import { sparkHome } from '../spark/install.mjs';
import { sparkEnvironment } from '../spark/servers.mjs';
import { jsonLines } from '../support/cli.js';
import { execute } from './support.js';

export const CLUSTER = 'local-cluster[2,1,1024]';

const LOOPBACK = {
  'spark.driver.host': '127.0.0.1',
  'spark.driver.bindAddress': '127.0.0.1',
  'spark.ui.enabled': false,
};

export const linesOf = ({ stdout }) => jsonLines(stdout);

/** `command` is what follows `node`. Gives the line of each statement. */
export async function onSpark(command, { master = CLUSTER, conf = {}, env = {} } = {}) {
  const settings = Object.entries({ ...LOOPBACK, ...conf }).flatMap(([key, value]) => ['--conf', `${key}=${value}`]);
  const args = [...command, '--format', 'json', '--engine', 'spark', '--master', master, ...settings];
  return linesOf(await execute(args, { env: { ...sparkEnvironment('tables'), SPARK_HOME: sparkHome(), ...env } }));
}
