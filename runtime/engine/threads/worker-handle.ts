/** The driver's handle on one worker thread. */

import { createRequire } from 'node:module';
import type { Worker, WorkerOptions } from 'node:worker_threads';
import { INTERNAL_ERROR, LIMIT_EXCEEDED } from '../../values/conditions.js';
import { PartexError } from '../../values/error.js';
import { toFailure } from '../task/stage.js';
import { LOADER } from '../worker-code.js';
import type { Assignment, Outcome } from './worker.js';

function lossOf(error: Error & { code?: string }): PartexError {
  if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') {
    return new PartexError(INTERNAL_ERROR, `A worker thread failed: ${error.message}`, { cause: error });
  }
  return new PartexError(
    LIMIT_EXCEEDED,
    'A worker thread ran out of memory. Raise --max-old-space-size in NODE_OPTIONS.',
  );
}

/** Node would run the application's `--require` and `--import` files in each thread. Only Yarn's resolver has to. */
function withoutPreloads(): WorkerOptions {
  const { NODE_OPTIONS = '', ...env } = process.env;
  const flags = `${NODE_OPTIONS} ${process.execArgv.join(' ')}`;
  const preloads = /(^|[\s"])(-r|--require|--import|--(experimental-)?loader)[\s=]/.test(flags);
  return preloads && !flags.includes('.pnp.') ? { env, execArgv: [] } : {};
}

export class WorkerHandle {
  /** Why the thread is gone, if it is. */
  lost: PartexError | undefined;
  /** Never settles if the thread is lost first. */
  readonly loaded: Promise<void>;
  private readonly worker: Worker;
  private settle: (outcome: Outcome) => void = () => {};

  constructor(url: string, digest: string) {
    const script = `import('node:worker_threads').then(({ workerData }) => (${LOADER})(workerData));`;
    // Loaded only now, since it costs a run on one thread milliseconds of its start.
    const threads: typeof import('node:worker_threads') = createRequire(process.execPath)('node:worker_threads');
    this.worker = new threads.Worker(script, {
      eval: true,
      workerData: { url, digest, role: 'thread' },
      ...withoutPreloads(),
    });
    const lose = (error: Error) => {
      this.lost ??= lossOf(error);
      this.settle({ failure: toFailure(this.lost) });
    };
    this.loaded = new Promise((resolve) => {
      this.worker.on('message', (message: Outcome | 'loaded') =>
        message === 'loaded' ? resolve() : this.settle(message),
      );
    });
    this.worker.on('error', lose);
    this.worker.on('exit', (status) => lose(new Error(`it ended with status ${status}`)));
  }

  /** Settles only if the worker is admitted to the stage or is lost. */
  assign(assignment: Assignment): Promise<Outcome> {
    return new Promise((resolve) => {
      this.settle = resolve;
      if (this.lost) resolve({ failure: toFailure(this.lost) });
      else this.worker.postMessage(assignment);
    });
  }

  /** It holds nothing between tasks, so nobody needs to wait for its end. */
  terminate(): void {
    this.worker.unref();
    void this.worker.terminate();
  }
}
