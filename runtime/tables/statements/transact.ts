import type { Change, Transaction } from '../format.js';
import type { RunContext } from '../table.js';

/** Commits the change that `work` prepares, and leaves no file behind otherwise. Undefined if the job had been written already. */
export async function transact(
  transaction: Transaction,
  context: RunContext,
  work: () => Promise<Change>,
): Promise<Change | undefined> {
  if (transaction.redundant) return undefined;
  let committed = false;
  try {
    const change = await work();
    context.signal?.throwIfAborted();
    committed = await transaction.commit(change);
    return committed ? change : undefined;
  } finally {
    // A failure here must not hide the one that led to it.
    if (!committed)
      await transaction.abort().catch((error: Error) => context.note(`${error.message} VACUUM removes what is left.`));
  }
}
