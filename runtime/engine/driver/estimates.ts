/** Guesses how large a side of a join is before any of it has run. Only the sizes of the sources are known. */
import type { Operator } from '../../plan/plan.js';
import { inputsOf } from '../../plan/walk.js';
import { keepsUnmatched, onlyMarks } from '../operators/join/sides.js';
import { rowsNeeded } from '../operators/limit.js';
import { ROW_COST } from './intakes.js';
import type { Job } from './job.js';

/** What is taken to pass no filter, one, and more. They are cautious, since a side that seems small runs first. */
const FILTER_SHARES = [1, 1 / 4, 1 / 8];
const GROUPS_SHARE = 1 / 2;

export interface Estimate {
  /** Its cost if no row were turned away. */
  readonly whole: number;
  /** The part of that which gets past filters and joins. */
  readonly share: number;
}

export const sizeOf = ({ whole, share }: Estimate): number => whole * share;

function fromInputs(operator: Operator, inputs: readonly Estimate[]): Estimate {
  const [{ whole, share }] = inputs;
  if (operator.kind === 'process')
    return { whole, share: share * FILTER_SHARES[Math.min(operator.filters ?? 0, FILTER_SHARES.length - 1)] };
  if (operator.kind === 'aggregate') return { whole: operator.keys > 0 ? whole * GROUPS_SHARE : 0, share };
  if (operator.kind === 'limit') return { whole: Math.min(whole, rowsNeeded(operator) * ROW_COST), share };
  if (operator.kind === 'union') {
    const all = inputs.reduce((sum, input) => sum + input.whole, 0);
    return { whole: all, share: inputs.reduce((sum, input) => sum + sizeOf(input), 0) / all || 1 };
  }
  if (operator.kind !== 'join') return { whole, share };
  // Most joins give each row of their larger side one match, unless that was filtered out.
  const right = inputs[1];
  const shares = [keepsUnmatched(operator, 1) ? 1 : share, keepsUnmatched(operator, 0) ? 1 : right.share];
  return { whole: onlyMarks(operator) ? whole : Math.max(whole, right.whole), share: shares[0] * shares[1] };
}

export interface Sources {
  /** Undefined for an operator that computes its rows from its inputs. */
  costOfSource(operator: Operator): Promise<number | undefined>;
}

export async function estimate(operator: Operator, sources: Sources, job: Job): Promise<Estimate> {
  const cost = await sources.costOfSource(operator);
  const inputs: Estimate[] = [];
  if (cost === undefined) for (const input of inputsOf(operator)) inputs.push(await estimate(input, sources, job));
  const { whole, share } = cost === undefined ? fromInputs(operator, inputs) : { whole: cost, share: 1 };
  return { whole, share: share * (job.sievesOf(operator)[0]?.share ?? 1) };
}
