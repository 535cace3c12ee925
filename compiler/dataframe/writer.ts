/** `df.write`. */
import { type CreateTableSyntax, pathName, type TableName } from '../tree/statement-syntax.js';
import {
  flatten,
  invalidCall,
  type Options,
  type OptionValue,
  type Several,
  text,
  unsupported,
  withOptions,
} from './arguments.js';
import { callSite, findString } from './call-site.js';
import { conditionSyntax } from './clauses.js';
import { tableNamed } from './names.js';
import { type Statement, Unfinished } from './statement.js';
import {
  badOption,
  checkWriteOptions,
  creation,
  findOption,
  formatSyntax,
  insertion,
  type WriteSpec,
} from './write-spec.js';

export type SaveMode = 'append' | 'overwrite' | 'ignore' | 'error' | 'errorifexists';
type IfExists = CreateTableSyntax['ifExists'];

const MODES: Readonly<Record<SaveMode | 'default', IfExists>> = {
  append: 'append',
  overwrite: 'overwrite',
  ignore: 'ignore',
  error: 'fail',
  errorifexists: 'fail',
  default: 'fail',
};

const OVERWRITE_OPTIONS = ['overwriteSchema', 'partitionOverwriteMode', 'replaceWhere'];

/** What `df.write` gives. It creates the table, or else does as the mode says, matching columns by name. */
export class DataFrameWriter extends Unfinished {
  readonly ending = 'save(path), saveAsTable(name) or insertInto(name)';

  constructor(
    private readonly spec: WriteSpec,
    private readonly ifExists: IfExists = 'fail',
  ) {
    super();
  }

  /** `delta`, which is the default, `iceberg`, `parquet`, `csv`, `json` or `text`. */
  format(format: string): DataFrameWriter {
    return this.with({ format: formatSyntax(format) });
  }

  /** What to do if the table is there already. The default is an error. */
  mode(mode: SaveMode): DataFrameWriter {
    const key = text(mode, 'a mode').toLowerCase();
    if (!Object.hasOwn(MODES, key))
      invalidCall(`There is no save mode '${mode}'.`, 'The modes are append, overwrite, ignore and errorifexists.');
    return new DataFrameWriter(this.spec, MODES[key as SaveMode]);
  }

  partitionBy(...columns: Several<string>): DataFrameWriter {
    const call = callSite();
    const partitionedBy = flatten(columns).map((name) => {
      if (typeof name !== 'string')
        invalidCall('partitionBy takes the names of columns.', 'For a transform, use writeTo(table).partitionedBy(…).');
      return { kind: 'column', parts: [name], span: findString(name, call) ?? call } as const;
    });
    return this.with({ partitionedBy });
  }

  bucketBy(..._arguments: readonly unknown[]): never {
    return unsupported('bucketBy', 'Use writeTo(table).partitionedBy(bucket(n, column)).');
  }

  option(key: string, value: OptionValue): DataFrameWriter {
    return this.options({ [key]: value });
  }

  options(options: Options): DataFrameWriter {
    return this.with({ options: withOptions(this.spec.options, options) });
  }

  /** The path may hold `${name}`, which is bound at run time. */
  save(path?: string): Statement {
    const given = findOption(this.spec, 'path');
    if (given && path !== undefined) badOption(given, 'Give the path to save() or as an option, not both.');
    return this.statement(this.tableAt(text(path ?? given?.value, 'a path')));
  }

  csv(path: string, options: Options = {}): Statement {
    return this.format('csv').options(options).save(path);
  }

  json(path: string, options: Options = {}): Statement {
    return this.format('json').options(options).save(path);
  }

  text(path: string, options: Options = {}): Statement {
    return this.format('text').options(options).save(path);
  }

  parquet(path: string): Statement {
    return this.format('parquet').save(path);
  }

  /** The option `path` is the table's LOCATION. */
  saveAsTable(name: string): Statement {
    return this.statement(tableNamed(name), findOption(this.spec, 'path')?.value);
  }

  /** As in Spark, columns match by position. */
  insertInto(name: string): Statement {
    if (this.spec.partitionedBy.length > 0)
      invalidCall("insertInto follows the table's partitioning: remove partitionBy.");
    const overwrites = this.ifExists === 'overwrite';
    checkWriteOptions(this.spec, overwrites ? ['partitionOverwriteMode'] : []);
    const mode = this.isDynamic() ? 'overwritePartitions' : overwrites ? 'overwrite' : 'append';
    return insertion(this.spec, tableNamed(name), { mode });
  }

  private tableAt(path: string): TableName {
    const { format } = this.spec;
    return { ...pathName(format?.name ?? 'delta', path), ...(!format && { assumesFormat: true }), span: callSite() };
  }

  private with(changes: Partial<WriteSpec>): DataFrameWriter {
    return new DataFrameWriter({ ...this.spec, ...changes }, this.ifExists);
  }

  /** The options have been checked. */
  private chooses(key: string, value: string): boolean {
    return findOption(this.spec, key)?.value.trim().toLowerCase() === value;
  }

  private isDynamic(): boolean {
    return this.chooses('partitionOverwriteMode', 'dynamic');
  }

  private statement(name: TableName, location?: string): Statement {
    const { spec } = this;
    checkWriteOptions(spec, ['path', ...(this.ifExists === 'overwrite' ? OVERWRITE_OPTIONS : [])]);
    const [replaces, dynamic] = [this.chooses('overwriteSchema', 'true'), this.isDynamic()];
    const scope = findOption(spec, 'replaceWhere');
    if ([replaces, dynamic, scope].filter(Boolean).length > 1)
      invalidCall(`Use only one of ${OVERWRITE_OPTIONS.join(', ')}.`);
    if (scope) {
      const target = location === undefined ? name : this.tableAt(location);
      return insertion(spec, target, {
        mode: 'overwrite',
        columns: 'byName',
        replaceWhere: conditionSyntax(scope.value),
        partitionedBy: spec.partitionedBy,
      });
    }
    const ifExists = replaces ? 'replace' : dynamic ? 'overwritePartitions' : this.ifExists;
    return creation(spec, { name, ifExists, location, ...(replaces && { overwriteSchema: true }), properties: [] });
  }
}
