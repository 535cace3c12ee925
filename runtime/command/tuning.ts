/** These hold for a whole process, so only a command sets them, and never `run` in an application. */
import { createRequire } from 'node:module';

let isTuned = false;

/** Under other flags Node must compile its own modules anew, which a small job would not win back. */
export function tuneForMuchData(): void {
  if (isTuned) return;
  isTuned = true;
  const { setFlagsFromString }: typeof import('node:v8') = createRequire(process.execPath)('node:v8');
  // Batches lie outside the small heap, but count against its limit. By default every ten megabytes start a full collection.
  setFlagsFromString('--heap-growing-percent=300');
  // Node 20 has only its slow optimizer, and spends it on code that runs once for a batch. Later ones lack this flag.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=500000');
}
