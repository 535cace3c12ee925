import type { Datum } from '../values/types.js';
import type { Environment } from './kernel.js';

/** The facts of a run that starts now. */
export function createEnvironment(parameters: readonly Datum[]): Environment {
  const seed = BigInt(Math.floor(Math.random() * 2 ** 53));
  return { parameters, now: BigInt(Date.now()) * 1000n, seed, inputFile: '' };
}
