import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { parseExact, stringifyExact } from '../../runtime/tables/iceberg/metadata/json.js';

export function latestFile(db) {
  return `${db.path}/metadata/v${readFileSync(`${db.path}/metadata/version-hint.text`, 'utf8')}.metadata.json`;
}

export function metadataOf(db) {
  return parseExact(readFileSync(latestFile(db), 'utf8'));
}

/** Changes the latest metadata in place, as if another engine had written it so. */
export function editMetadata(db, edit) {
  const metadata = metadataOf(db);
  edit(metadata);
  writeFileSync(latestFile(db), stringifyExact(metadata));
}

/** Serves on 127.0.0.1, and gives the address. `answer` gives a status and a body, or nothing to cut the connection. */
export async function serve(answer) {
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const reply = await answer({ method, url, headers, body: Buffer.concat(await request.toArray()).toString() });
    if (reply) response.writeHead(reply.status, { connection: 'close', ...reply.headers }).end(reply.body);
    else response.destroy();
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}
