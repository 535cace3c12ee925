// Finds or starts the two Spark servers: one for expressions and one for tables.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CACHE, CLASSES, install, JARS, javaHome, PYTHON, SOURCES } from './install.mjs';

export const KINDS = ['expressions', 'tables'];

export const socketVariable = (kind) => `PARTEX_SPARK_${kind.toUpperCase()}`;

/** Where serve.mjs listens. */
export const standingSocket = (kind) => join(CACHE, `${kind}.sock`);

export function isListening(path) {
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(true);
    }).on('error', () => resolve(false));
  });
}

/** The environment in which Spark's own programs, such as spark-submit, run. */
export function sparkEnvironment(kind) {
  return {
    ...process.env,
    JAVA_HOME: javaHome(kind),
    PYSPARK_PYTHON: PYTHON,
    SPARK_LOCAL_IP: '127.0.0.1',
    LANG: 'C.UTF-8',
    TZ: 'UTC',
  };
}

/** The server starts its JVM at the first request, and ends when this process does. */
export async function startServer(kind, path) {
  install();
  const folder = mkdtempSync(join(tmpdir(), 'partex-spark-'));
  const socket = path ?? join(folder, 'socket');
  const server = spawn(PYTHON, [join(SOURCES, 'server.py'), kind, socket, `${CLASSES}:${JARS}/*`, folder], {
    env: sparkEnvironment(kind),
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const listening = await Promise.race([
    once(server.stdout, 'data').then(() => true),
    once(server, 'exit').then(() => false),
  ]);
  if (!listening) throw new Error(`The Spark server for ${kind} did not start.`);
  for (const handle of [server, server.stdin, server.stdout]) handle.unref();
  return socket;
}

/** The socket that the environment names, or that of serve.mjs, or that of a new server. */
export async function findServer(kind) {
  const variable = socketVariable(kind);
  process.env[variable] ||= (await isListening(standingSocket(kind))) ? standingSocket(kind) : await startServer(kind);
  return process.env[variable];
}
