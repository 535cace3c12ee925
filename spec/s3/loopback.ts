/** An S3 endpoint on loopback that passes requests to a backend, and makes chosen ones go wrong. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { scratch } from '../support/scratch.js';

export const KEYS = {
  AWS_ACCESS_KEY_ID: 'DUMMYKEYID',
  AWS_SECRET_ACCESS_KEY: 'dummy-secret',
  AWS_SESSION_TOKEN: 'dummy-token',
};

export const errorReply = (status, code, message = code, headers = {}) => ({
  status,
  headers,
  body: `<Error><Code>${code}</Code><Message>${message}</Message></Error>`,
});

/** A fault gets a function that asks the backend, and gives the reply. With none, the connection is dropped. */
export const FAULTS = {
  slowDown: async () => errorReply(503, 'SlowDown'),
  conflict: async () => errorReply(409, 'ConditionalRequestConflict'),
  denied: async () => errorReply(403, 'AccessDenied'),
  dropped: async () => undefined,
  lostReply: async (forward) => void (await forward()),
  cutOff: async (forward) => ({ ...(await forward()), cutOff: true }),
};

export const isCommit = ({ headers, key }) => headers['if-none-match'] === '*' && key.endsWith('.json');

async function parse(incoming) {
  const { method, url, headers } = incoming;
  const [path, search] = url.split('?');
  const [, bucket, ...names] = decodeURIComponent(path).split('/');
  const body = Buffer.concat(await incoming.toArray());
  return { method, url, headers, bucket, key: names.join('/'), query: new URLSearchParams(search), body };
}

function send(response, method, { status = 200, headers = {}, body = '', cutOff = false }) {
  const bytes = Buffer.from(body);
  response.writeHead(status, method === 'HEAD' ? headers : { ...headers, 'content-length': bytes.length });
  if (cutOff && bytes.length > 1) response.write(bytes.subarray(0, bytes.length >> 1), () => response.destroy());
  else response.end(bytes);
}

export class Endpoint {
  /** Without their bodies. */
  requests = [];
  /** For child processes. */
  variables = {};
  private rules = [];

  /** Also points this process at it, with dummy keys and none of the machine's own AWS settings. */
  static async start(backend) {
    const endpoint = new Endpoint();
    const server = createServer(async (incoming, response) => {
      const request = await parse(incoming).catch(() => undefined);
      const reply = request && (await endpoint.answer(request, backend));
      if (reply) send(response, request.method, reply);
      else response.destroy();
    });
    server.keepAliveTimeout = 0;
    server.on('connection', (socket) => socket.unref());
    await once(server.listen(0, '127.0.0.1').unref(), 'listening');
    const noFile = join(scratch(), 'none');
    endpoint.variables = {
      ...KEYS,
      AWS_ENDPOINT_URL: `http://127.0.0.1:${server.address().port}`,
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_CONFIG_FILE: noFile,
      AWS_SHARED_CREDENTIALS_FILE: noFile,
    };
    for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) delete process.env[name];
    Object.assign(process.env, endpoint.variables);
    return endpoint;
  }

  /** The fault hits the next requests that match. The rule that is returned counts its hits. */
  inject(matches, fault, times = 1) {
    const rule = { matches, fault, times, hits: 0 };
    this.rules.push(rule);
    return rule;
  }

  reset() {
    this.rules = [];
    this.requests = [];
  }

  private async answer(request, backend) {
    this.requests.push({ ...request, body: undefined, size: request.body.length });
    const rule = this.rules.find(({ matches, hits, times }) => hits < times && matches(request));
    if (!rule) return backend(request);
    rule.hits++;
    return rule.fault(async () => backend(request), request);
  }
}
