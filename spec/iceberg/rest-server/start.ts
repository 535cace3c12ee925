import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { installJars, javaHome } from '../../spark/install.mjs';

const SOURCES = 'spec/iceberg/rest-server';

/** Gives the server's address. It ends when this process does. */
export async function startRestServer(warehouse: string) {
  const jars = installJars('rest-jars', `${SOURCES}/pom.xml`);
  const flags = ['-XX:TieredStopAtLevel=1', '-Xmx512m', '-cp', `${jars}/*`];
  const server = spawn(join(javaHome('tables'), 'bin/java'), [...flags, `${SOURCES}/RestServer.java`, warehouse]);
  let log = '';
  server.stderr.on('data', (text) => (log += text));
  const [address] = await Promise.race([once(server.stdout, 'data'), once(server, 'close').then(() => [])]);
  if (!address) throw new Error(`Iceberg's REST server did not start:\n${log}`);
  for (const handle of [server, server.stdin, server.stdout, server.stderr]) handle.unref();
  return String(address).trim().replace(/\/$/, '');
}
