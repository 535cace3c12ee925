/** What both kinds of writer gather, and the statements that they make of it. */
import { WRITE_OPTIONS } from '../../runtime/plan/settings/options.js';
import { declaredName } from '../../runtime/plan/settings/scope.js';
import { INVALID_PARAMETER_VALUE } from '../../runtime/values/conditions.js';
import { isTextFormat } from '../formats/index.js';
import { checkOptions } from '../tree/options.js';
import { CompileError } from '../tree/source.js';
import type {
  CreateTableSyntax,
  InsertSyntax,
  NameSyntax,
  OptionSyntax,
  QuerySyntax,
  StatementSyntax,
  TableName,
} from '../tree/statement-syntax.js';
import type { ExpressionSyntax } from '../tree/syntax.js';
import { formatName } from './arguments.js';
import { callSite, findString } from './call-site.js';
import { effect, type Statement } from './statement.js';

export interface WriteSpec {
  readonly query: QuerySyntax;
  readonly format?: NameSyntax;
  readonly partitionedBy: readonly ExpressionSyntax[];
  readonly options: readonly OptionSyntax[];
}

export function formatSyntax(format: string): NameSyntax {
  const call = callSite();
  return { name: formatName(format), span: findString(format, call) ?? call };
}

export function findOption({ options }: WriteSpec, key: string): OptionSyntax | undefined {
  return options.find((option) => option.key.toLowerCase() === key.toLowerCase());
}

export function badOption({ span }: OptionSyntax, message: string, hint?: string): never {
  throw new CompileError(INVALID_PARAMETER_VALUE, message, span, hint);
}

/** These shape the statement, so each way of writing takes only some. */
const SHAPING = ['path', 'overwriteSchema', 'partitionOverwriteMode', 'replaceWhere'];

/** CSV, JSON and text have options of their own, which belong to the directory and not to one write. */
function splitOptions({ format, options }: WriteSpec): Record<'ofWrite' | 'ofFiles', readonly OptionSyntax[]> {
  if (!format || !isTextFormat(format.name)) return { ofWrite: options, ofFiles: [] };
  const isOfWrite = ({ key }: OptionSyntax): boolean =>
    [...SHAPING, 'maxRecordsPerFile'].includes(declaredName(WRITE_OPTIONS, key) ?? '');
  return { ofWrite: options.filter(isOfWrite), ofFiles: options.filter((option) => !isOfWrite(option)) };
}

/** An option that was ignored could cost data, as a misspelt `replaceWhere` would. */
export function checkWriteOptions(spec: WriteSpec, taken: readonly string[]): void {
  const misplaced = checkOptions(WRITE_OPTIONS, splitOptions(spec).ofWrite).find(
    ({ key }) => SHAPING.includes(key) && !taken.includes(key),
  );
  if (misplaced) badOption(misplaced, `This write does not take the option ${misplaced.key}.`);
}

function writeOptionsOf({ options }: WriteSpec): Pick<InsertSyntax, 'writeOptions'> {
  const writeOptions = checkOptions(WRITE_OPTIONS, options).filter(({ key }) => key !== 'path');
  return writeOptions.length > 0 ? { writeOptions } : {};
}

export function creation(
  spec: WriteSpec,
  target: Pick<CreateTableSyntax, 'name' | 'ifExists' | 'location' | 'properties' | 'overwriteSchema'>,
): Statement {
  const { query, format, partitionedBy } = spec;
  const { ofWrite, ofFiles } = splitOptions(spec);
  return effect({
    kind: 'createTable',
    ...target,
    ...writeOptionsOf({ ...spec, options: ofWrite }),
    ...(ofFiles.length > 0 && { options: ofFiles }),
    format,
    partitionedBy,
    query,
    span: callSite(),
  });
}

export function insertion(
  spec: WriteSpec,
  name: TableName,
  how: Pick<InsertSyntax, 'mode' | 'columns' | 'replaceWhere' | 'partitionedBy'> & Pick<StatementSyntax, 'warnings'>,
): Statement {
  return effect({
    kind: 'insert',
    name,
    ...how,
    ...writeOptionsOf(spec),
    partition: [],
    query: spec.query,
    span: callSite(),
  });
}
