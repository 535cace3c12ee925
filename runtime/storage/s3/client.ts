/** The SDK's client, set up from the environment and the shared files as any AWS tool is. */
import { S3Client } from '@aws-sdk/client-s3';

const CONNECT_TIMEOUT_MS = 10_000;
const SILENCE_TIMEOUT_MS = 60_000;

/** Where a bucket is asked for first if no region is set. The reply names its own. */
function defaultRegion(error: Error): string {
  if (!/missing/i.test(error.message)) throw error;
  return 'us-east-1';
}

export async function createClient(region?: string): Promise<S3Client> {
  // Every thread would print it, and the choice of the SDK's version is not the user's.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const pool = { maxSockets: Number.POSITIVE_INFINITY };
  const { config } = new S3Client();
  return new S3Client({
    region: region ?? (await config.region().catch(defaultRegion)),
    // Few other stores have a host name for each bucket.
    forcePathStyle: Boolean(await config.serviceConfiguredEndpoint?.()),
    // The SDK's own retries would not cover a body, and would hide that a commit may have arrived.
    maxAttempts: 1,
    // With it, each large upload opens a connection of its own.
    expectContinueHeader: false,
    // S3 has no checksum for a range.
    responseChecksumValidation: 'WHEN_REQUIRED',
    requestHandler: {
      connectionTimeout: CONNECT_TIMEOUT_MS,
      socketTimeout: SILENCE_TIMEOUT_MS,
      // Requests queue before they get here, where the wait would count against the time to connect.
      httpAgent: pool,
      httpsAgent: pool,
    },
  });
}
