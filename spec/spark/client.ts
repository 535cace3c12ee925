/** Real Spark, for *.spark.ts tests and for recording answers. */
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { scratch } from '../support/scratch.js';
import { install, PYTHON } from './install.mjs';
import { findServer } from './servers.mjs';

export type SparkSettings = Record<string, string | number | boolean>;

/** Types are spelt as `typeof` spells them, and cells as `CAST(value AS STRING)` gives them. */
export interface SparkResult {
  columns: { name: string; type: string }[];
  rows: (string | null)[][];
}

/** A plain Java exception has no condition. */
export interface SparkFailure {
  condition: string | null;
  sqlState: string | null;
  exception: string;
  message: string;
}

export type SparkAnswer = (SparkResult & { error?: undefined }) | { error: SparkFailure };

function unwrap(reply, context: string) {
  if (!reply.error) return reply;
  const { condition, sqlState, message } = reply.error;
  throw Object.assign(new Error(`Spark failed on ${context}\n${message}`), { condition, sqlState });
}

/** A Spark session with its own settings and temporary views. While idle it does not keep the process alive. */
export class Spark {
  javaVersion = 0;
  version = '';
  /** The folder of the Iceberg catalog `ice`: `ice.db.t` lives in its `db/t`. */
  readonly icebergWarehouse = scratch();
  private readonly waiting: { resolve(reply): void; reject(error: Error): void }[] = [];

  private constructor(private readonly socket: Socket) {
    const lines = createInterface({ input: socket });
    lines.on('line', (line) => {
      this.waiting.shift()?.resolve(JSON.parse(line));
      if (this.waiting.length === 0) socket.unref();
    });
    lines.on('error', () => socket.destroy());
    socket.on('close', () => {
      for (const { reject } of this.waiting.splice(0)) reject(new Error('The Spark server closed the connection.'));
    });
  }

  /** The server for expressions prints doubles as we do, but may be unable to touch a file. */
  static async connect(kind: 'expressions' | 'tables', settings: SparkSettings = {}): Promise<Spark> {
    const socket = connect(await findServer(kind));
    await once(socket, 'connect');
    const spark = new Spark(socket);
    const defaults = { 'spark.sql.catalog.ice.warehouse': spark.icebergWarehouse };
    return Object.assign(spark, await spark.request({ kind: 'open', settings: { ...defaults, ...settings } }));
  }

  /** Runs one statement, with settings that hold for it alone. A failure rejects, with its `condition`. */
  async sql(query: string, settings: SparkSettings = {}): Promise<SparkResult> {
    const [answer] = await this.answers([query], settings);
    return unwrap(answer, query);
  }

  /**
   * Runs many statements in one exchange; a failure is an answer too. A query that Spark folds to constants starts no
   * job, unless `execute` is set.
   */
  answers(queries: string[], settings: SparkSettings = {}, { execute = false } = {}): Promise<SparkAnswer[]> {
    return this.request({ kind: 'sql', queries, settings, execute });
  }

  /** Spark's registry of built-in functions. */
  functions(): Promise<{ name: string; group: string; usage: string; examples: string }[]> {
    return this.request({ kind: 'functions', settings: {} });
  }

  close(): void {
    this.socket.end();
  }

  private async request(request: object) {
    if (!this.socket.writable) throw new Error('The connection to Spark is closed.');
    this.socket.ref();
    this.socket.write(`${JSON.stringify(request)}\n`);
    return unwrap(await new Promise((resolve, reject) => this.waiting.push({ resolve, reject })), 'a request');
  }
}

/**
 * Runs a Python file where deltalake, pyiceberg and pyarrow are installed. It gets `input` as JSON on standard input,
 * and what it prints is returned, parsed as JSON.
 */
export async function runPython(file: string, input: unknown = null) {
  install();
  const running = promisify(execFile)(PYTHON, [file], { maxBuffer: 2 ** 28 });
  // A script that fails before it reads is reported by its exit status.
  running.child.stdin?.on('error', () => {}).end(JSON.stringify(input));
  return JSON.parse((await running).stdout);
}
