import { parseArgs } from 'node:util';
import type { Command } from 'cac';

/** A wrong call, for which the exit status is 2. */
export class UsageError extends Error {}

const FORMATS = ['table', 'csv', 'jsonl', 'json'] as const;

export interface RunFlags {
  readonly params: Record<string, string>;
  readonly conf: Record<string, string>;
  readonly warehouse: string | undefined;
  readonly threads: number | undefined;
  readonly engine: 'local' | 'spark';
  readonly master: string | undefined;
  readonly format: (typeof FORMATS)[number];
  readonly inertFormulas: boolean;
  readonly quiet: boolean;
}

export function addRunFlags(command: Command): Command {
  return command
    .option('--param <NAME=VALUE>', 'Bind :NAME in expressions and ${NAME} in paths (repeatable)')
    .option('--conf <KEY=VALUE>', 'Set a setting, overriding SET (repeatable)')
    .option('--warehouse <DIR>', 'Where named tables live (default: warehouse)')
    .option('--threads <N>', 'The most threads to use (default: one for each core)')
    .option('--engine <local|spark>', 'Run on this machine or on a Spark cluster (default: local)')
    .option('--master <URL>', "Spark's master, for --engine spark")
    .option(`--format <${FORMATS.join('|')}>`, 'How to print results (default: table)')
    .option('--inert-formulas', "With --format csv, put ' before text that a spreadsheet would run")
    .option('--quiet', 'Print no progress bar and no summary');
}

/** Each value of a flag exactly as it was typed. cac would turn '007' into 7. */
function valuesOf(argv: readonly string[], flag: string): (string | boolean)[] {
  const options = { [flag]: { type: 'string', multiple: true } } as const;
  return [parseArgs({ args: [...argv], options, strict: false }).values[flag] ?? []].flat();
}

function texts(argv: readonly string[], flag: string): string[] {
  return valuesOf(argv, flag).map((value) => {
    if (typeof value !== 'string' || value === '') throw new UsageError(`--${flag} needs a value.`);
    return value;
  });
}

function choice<Choice extends string>(argv: readonly string[], flag: string, choices: readonly Choice[]): Choice {
  const value = texts(argv, flag).at(-1) ?? choices[0];
  const chosen = choices.find((each) => each === value);
  if (!chosen) throw new UsageError(`--${flag} takes ${choices.join(', ')}, not '${value}'.`);
  return chosen;
}

export function readPairs(argv: readonly string[], flag: 'param' | 'conf'): Record<string, string> {
  const pairs = texts(argv, flag).map((text) => {
    const at = text.indexOf('=');
    if (at < 1) throw new UsageError(`--${flag} takes ${flag === 'param' ? 'NAME' : 'KEY'}=VALUE, not '${text}'.`);
    return [text.slice(0, at), text.slice(at + 1)];
  });
  return Object.fromEntries(pairs);
}

export function readRunFlags(argv: readonly string[]): RunFlags {
  const threads = texts(argv, 'threads').at(-1);
  if (threads !== undefined && !/^[1-9]\d{0,8}$/.test(threads)) {
    throw new UsageError(`--threads takes a positive integer, not '${threads}'.`);
  }
  const flags: RunFlags = {
    params: readPairs(argv, 'param'),
    conf: readPairs(argv, 'conf'),
    warehouse: texts(argv, 'warehouse').at(-1),
    threads: threads === undefined ? undefined : Number(threads),
    engine: choice(argv, 'engine', ['local', 'spark']),
    master: texts(argv, 'master').at(-1),
    format: choice(argv, 'format', FORMATS),
    inertFormulas: argv.includes('--inert-formulas'),
    quiet: argv.includes('--quiet'),
  };
  if (flags.master !== undefined && flags.engine !== 'spark') throw new UsageError('--master needs --engine spark.');
  if (flags.inertFormulas && flags.format !== 'csv') throw new UsageError('--inert-formulas needs --format csv.');
  return flags;
}
