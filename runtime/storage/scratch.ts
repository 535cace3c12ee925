/** Temporary files on local disk: spills, waiting uploads, held output and the copy of standard input. */
import { appendFileSync, closeSync, existsSync, mkdirSync, openSync, rmSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { setting } from '../plan/settings/index.js';
import { SPILL_FAILED } from '../values/conditions.js';
import { PartexError } from '../values/error.js';
import { readRange } from './local.js';
import { closing, writeChunks } from './local-write.js';

/** Where temporary files go: the first folder of `spark.local.dir`, or else the system's. */
export function scratchRoot(conf: Readonly<Record<string, string>> = {}): string {
  return resolve(setting(conf, 'spark.local.dir')?.split(',')[0].trim() || tmpdir());
}

/** Nobody can guess the name, so nobody can put a link there first. */
function freshPath(root: string): string {
  const word = () => Math.random().toString(36).slice(2);
  return `${root}/partex-${word()}${word()}`;
}

function scratchFailure(cause: unknown, place: string): PartexError {
  const advice = 'Set spark.local.dir to a folder with room.';
  return new PartexError(
    SPILL_FAILED,
    `Cannot keep a temporary file in ${place}: ${(cause as Error).message}. ${advice}`,
    {
      cause,
    },
  );
}

function attempt<Result>(place: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    throw scratchFailure(cause, place);
  }
}

function fill(descriptor: number, position: number, into: Uint8Array): Uint8Array {
  if (readRange(descriptor, position, into.length, into).length < into.length) throw new Error('it was cut short');
  return into;
}

/** For one thread alone. It is made by the first write and loses its name at once, so not even a crash leaves it. */
export class ScratchFile {
  /** Where its last byte ends. */
  size = 0;
  private descriptor: number | undefined;

  constructor(private readonly root: string) {}

  private open(): number {
    if (this.descriptor === undefined) {
      const path = freshPath(this.root);
      mkdirSync(this.root, { recursive: true });
      this.descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
    }
    return this.descriptor;
  }

  write(bytes: Uint8Array, position = this.size): void {
    const end = attempt(this.root, () => writeChunks(this.open(), [bytes], position));
    this.size = Math.max(this.size, end);
  }

  read(position: number, into: Uint8Array): Uint8Array {
    return attempt(this.root, () => fill(this.open(), position, into));
  }

  /** Frees the space. It can then be written again. */
  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.size = 0;
  }
}

/** For files that other threads or processes open by name. It is made at its first use, and holds no descriptor. */
export class ScratchFolder {
  static under(root: string): ScratchFolder {
    return new ScratchFolder(freshPath(root));
  }

  constructor(readonly path: string) {}

  get root(): string {
    return dirname(this.path);
  }

  /** A place for a new file. */
  pathOf(name: string): string {
    attempt(this.path, () => mkdirSync(this.path, { recursive: true, mode: 0o700 }));
    return `${this.path}/${name}`;
  }

  /** Makes the file if need be, and gives its path. */
  append(name: string, data: Uint8Array | string): string {
    const path = this.pathOf(name);
    attempt(this.path, () => appendFileSync(path, data));
    return path;
  }

  removeFile(name: string): void {
    rmSync(`${this.path}/${name}`, { force: true });
  }

  remove(): void {
    if (existsSync(this.path)) rmSync(this.path, { recursive: true, force: true });
  }

  removeAtExit(): void {
    process.once('exit', () => this.remove());
    // A signal that nobody else handles ends the process without an exit event.
    const onSignal = (signal: NodeJS.Signals): void => {
      if (process.listenerCount(signal) > 1) return;
      this.remove();
      process.off(signal, onSignal).kill(process.pid, signal);
    };
    process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  }
}

/** A part of a file in a ScratchFolder. */
export interface ScratchExtent {
  readonly path: string;
  readonly offset: number;
  readonly length: number;
}

export function readExtent(
  { path, offset, length }: ScratchExtent,
  into: Uint8Array = new Uint8Array(length),
): Uint8Array {
  return attempt(path, () => closing(openSync(path, 'r'), (file) => fill(file, offset, into)));
}
