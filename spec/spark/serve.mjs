// Keeps Spark warm between test runs, until interrupted. Tests find these servers by themselves.
//   node spec/spark/serve.mjs [expressions|tables]
import { isListening, KINDS, standingSocket, startServer } from './servers.mjs';

for (const kind of process.argv.length > 2 ? process.argv.slice(2) : KINDS) {
  if (await isListening(standingSocket(kind))) throw new Error(`A server for ${kind} is already running.`);
  console.log(`${kind}: ${await startServer(kind, standingSocket(kind))}`);
}
setInterval(() => {}, 2 ** 30);
