/** From the arguments of `partex` to its exit status. */
import { describeFlags, parseFlags, UsageError } from '../../runtime/command/flags.js';
import { isExpected, renderError } from '../build/diagnostics.js';
import { installedVersion } from '../build/installation.js';
import { COMMANDS, type Command } from './commands.js';
import { say } from './messages.js';

const HELP_FLAG = { type: 'boolean', short: 'h', help: 'Show this text' } as const;

const usageOf = ({ name, operands }: Command): string => `partex ${name} ${operands}`.trim();

function overview(): string {
  const width = Math.max(...COMMANDS.map((command) => usageOf(command).length));
  return [
    'partex compiles Spark SQL ahead of time into JavaScript, and writes partitioned tables with it.\n\nUsage:',
    ...COMMANDS.map((command) => `  ${usageOf(command).padEnd(width)}  ${command.summary}`),
    "\npartex COMMAND --help shows a command's flags, and partex --version the version.",
  ].join('\n');
}

function print(text: string): number {
  console.log(text);
  return 0;
}

async function runCommand(command: Command, argv: readonly string[]): Promise<number> {
  const table = { ...command.flags, help: HELP_FLAG };
  const { values, positionals } = parseFlags(argv, table);
  if (values.help) return print(`Usage: ${usageOf(command)} [flags]\n\n${command.details}\n\n${describeFlags(table)}`);
  const [least, most] = command.operandCount;
  if (positionals.length < least) throw new UsageError(`${command.name} needs a ${command.operands}.`);
  if (positionals.length > most) throw new UsageError(`Unexpected argument '${positionals[most]}'.`);
  return command.run(positionals, values);
}

async function dispatch(argv: readonly string[]): Promise<number> {
  const [name, ...rest] = argv[0] === 'help' ? [...argv.slice(1), '--help'] : argv;
  const command = COMMANDS.find((each) => each.name === name);
  if (command) return runCommand(command, rest);
  if (name === '--help' || name === '-h') return print(overview());
  if (name === '--version' || name === '-v') return print(installedVersion());
  const problem = name === undefined ? 'Name a command' : `There is no command '${name}'`;
  throw new UsageError(`${problem}. Use one of: ${COMMANDS.map((each) => each.name).join(', ')}.`);
}

function report(error: unknown): number {
  if (error instanceof UsageError) {
    say(`error: ${error.message}\nRun partex --help, or partex COMMAND --help, to see how to call it.`);
    return 2;
  }
  say(
    isExpected(error) ? renderError(error) : `error [INTERNAL_ERROR] ${error instanceof Error ? error.stack : error}`,
  );
  return 1;
}

export function main(argv: readonly string[]): Promise<number> {
  return dispatch(argv).catch(report);
}
