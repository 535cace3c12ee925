/** moto's server on loopback, behind an endpoint that can inject faults. */
import { spawn } from 'node:child_process';
import { request } from 'node:http';
import { install, PYTHON } from '../spark/install.mjs';
import { Endpoint, FAULTS } from './loopback.js';

function startServer(): Promise<number> {
  install();
  const server = spawn(PYTHON, ['-m', 'moto.server', '-H', '127.0.0.1', '-p', '0'], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { PATH: process.env.PATH, AWS_EC2_METADATA_DISABLED: 'true' },
  });
  process.on('exit', () => server.kill());
  return new Promise((resolve, reject) => {
    let log = '';
    server.on('error', reject).on('exit', () => reject(new Error(`moto has ended:\n${log}`)));
    server.stderr.on('data', function findPort(text) {
      log += text;
      const port = /http:\/\/127\.0\.0\.1:(\d+)\D/.exec(log)?.[1];
      if (!port) return;
      for (const handle of [server, server.stderr.off('data', findPort).resume()]) handle.unref();
      resolve(Number(port));
    });
  });
}

function forward(port, { method, url: path, headers, body }) {
  return new Promise((resolve, reject) => {
    const options = { host: '127.0.0.1', port, method, path, headers, agent: false };
    const outgoing = request(options, async (reply) => {
      const { connection, 'transfer-encoding': _, ...kept } = reply.headers;
      resolve({ status: reply.statusCode, headers: kept, body: Buffer.concat(await reply.toArray()) });
    });
    outgoing.on('error', reject).end(body);
  });
}

/** It has one bucket, `bucket`. */
export async function startMoto() {
  const port = await startServer();
  await forward(port, { method: 'PUT', url: '/bucket', headers: {}, body: '' });
  // S3 handles each request atomically. moto's threads check a condition and write in two steps.
  let turn = Promise.resolve();
  return Endpoint.start((incoming) => {
    const reply = turn.then(() => forward(port, incoming));
    turn = reply.then(() => {});
    return reply;
  });
}

/** Makes every so-manyth request go wrong, in each way by turns. Gives the rule. */
export function makeUnreliable(endpoint, every) {
  const faults = [FAULTS.slowDown, FAULTS.dropped, FAULTS.lostReply, FAULTS.cutOff];
  let count = 0;
  return endpoint.inject(
    () => ++count % every === 0,
    (ask) => faults[(count / every) % faults.length](ask),
    Number.POSITIVE_INFINITY,
  );
}
