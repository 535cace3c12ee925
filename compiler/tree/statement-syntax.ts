/** Queries and statements as written. */

import type { Alteration, Rule } from '../../runtime/plan/table.js';
import type { IfExists } from '../../runtime/plan/warehouse.js';
import type { DataType, Field } from '../../runtime/values/types.js';
import type { CallSyntax, ColumnSyntax, ExpressionSyntax, Located, NamedWindows, SortSyntax } from './syntax.js';

/** `db.t`, or a path as in ``delta.`dir` ``. The analyzer tells them apart. */
export interface TableName extends Located {
  readonly parts: readonly string[];
  /** A builder's path with no format, for which the first part only stands in. */
  readonly assumesFormat?: boolean;
}

/** A database may be called text, so a path in that format must not look like the name of a table. */
export function pathName(format: string, path: string): TableName {
  return { parts: [format, format === 'text' && /^\w+$/.test(path) ? `./${path}` : path] };
}

export interface ColumnDeclaration extends Field, Located {}

export interface RuleSyntax extends Rule, Located {}

export interface PropertiesSyntax extends Located {
  readonly kind: 'setProperties';
  readonly properties: readonly OptionSyntax[];
  /** The values are then empty. */
  readonly unsets: boolean;
}

export type AlterationSyntax = PropertiesSyntax | (Exclude<Alteration, { kind: 'setProperties' }> & Located);

export interface AsOfSyntax {
  readonly by: 'version' | 'timestamp';
  readonly value: ExpressionSyntax;
}

export interface NameSyntax extends Located {
  readonly name: string;
}

export interface OptionSyntax extends Located {
  readonly key: string;
  readonly value: string;
}

/** Files read through `USING format OPTIONS (…)`, or with the format `rows`, the caller's rows. */
export interface SourceSyntax extends Located {
  /** In lower case. */
  readonly format: string;
  /** A builder named none, so the session's default counts. */
  readonly assumesFormat?: boolean;
  /** What `run({ inputs })` calls the rows, where no view names them. */
  readonly name?: string;
  readonly columns?: readonly ColumnDeclaration[];
  readonly options: readonly OptionSyntax[];
}

export interface SelectSyntax extends Located {
  readonly kind: 'select';
  readonly distinct: boolean;
  readonly items: readonly ExpressionSyntax[];
  readonly from?: QuerySyntax;
  readonly where?: ExpressionSyntax;
  /** An integer literal is a position in the select list, unless `ordinals` is false. */
  readonly groupBy?: readonly ExpressionSyntax[] | 'all';
  /** For ROLLUP, CUBE and GROUPING SETS: each set, as positions in `groupBy`. */
  readonly groupingSets?: readonly (readonly number[])[];
  readonly having?: ExpressionSyntax;
  readonly windows?: NamedWindows;
  readonly ordinals?: false;
}

/** To share a side of a join with every task, or to exchange it by key. `rightFirst` is for the source of a MERGE. */
export type JoinHint = 'broadcast' | 'exchange' | 'rightFirst';

/** A comma or CROSS JOIN is an inner join. */
export interface JoinSyntax extends Located {
  readonly kind: 'join';
  readonly type: 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';
  readonly inputs: readonly [left: QuerySyntax, right: QuerySyntax];
  readonly on?: ExpressionSyntax | undefined;
  readonly using?: readonly NameSyntax[] | 'natural' | undefined;
  /** The right side may read the left's columns. */
  readonly lateral?: true;
  readonly leftHint?: JoinHint | undefined;
  readonly rightHint?: JoinHint | undefined;
}

export type QuerySyntax =
  | SelectSyntax
  | JoinSyntax
  | PivotSyntax
  | UnpivotSyntax
  | FillNullsSyntax
  | DropNullsSyntax
  | DropDuplicatesSyntax
  | (Located &
      (
        | {
            readonly kind: 'table';
            readonly name: TableName;
            readonly options?: readonly OptionSyntax[];
            readonly asOf?: AsOfSyntax;
          }
        | { readonly kind: 'source'; readonly source: SourceSyntax }
        /** `range(…)` or `explode(…)` in FROM. */
        | { readonly kind: 'tableFunction'; readonly call: CallSyntax }
        | { readonly kind: 'values'; readonly rows: readonly (readonly ExpressionSyntax[])[] }
        | {
            readonly kind: 'aliased';
            readonly input: QuerySyntax;
            readonly name: string;
            readonly columns?: readonly string[];
          }
        | {
            readonly kind: 'lateralView';
            readonly input: QuerySyntax;
            readonly generator: CallSyntax;
            readonly outer: boolean;
            readonly name: string;
            readonly columns: readonly string[];
          }
        /** UNION without ALL is a SELECT DISTINCT over this. */
        | {
            readonly kind: 'union';
            readonly inputs: readonly QuerySyntax[];
            /** The builders' `unionByName`. */
            readonly byName?: { readonly allowMissing: boolean };
          }
        | {
            readonly kind: 'setOperation';
            readonly operator: 'EXCEPT' | 'INTERSECT';
            readonly all: boolean;
            readonly inputs: readonly [left: QuerySyntax, right: QuerySyntax];
          }
        | {
            readonly kind: 'sort';
            readonly input: QuerySyntax;
            readonly keys: readonly SortSyntax[];
            /** False for SORT BY. */
            readonly global: boolean;
            readonly ordinals?: false;
          }
        | {
            readonly kind: 'limit';
            readonly input: QuerySyntax;
            readonly limit?: ExpressionSyntax;
            readonly offset?: ExpressionSyntax;
          }
        /** The REPARTITION and COALESCE hints, and DISTRIBUTE BY. */
        | {
            readonly kind: 'repartition';
            readonly input: QuerySyntax;
            readonly partitions?: number;
            readonly keys: readonly ExpressionSyntax[];
            readonly shuffle: boolean;
          }
        | {
            readonly kind: 'with';
            readonly views: readonly (NameSyntax & { readonly query: QuerySyntax })[];
            readonly body: QuerySyntax;
          }
        /** The builders' `withColumn`: replaces the column of that name, or adds one. */
        | {
            readonly kind: 'withColumn';
            readonly input: QuerySyntax;
            readonly name: string;
            readonly value: ExpressionSyntax;
          }
        /** The builders' `withColumnRenamed` and, with no new name, `drop`. A missing column is no error. */
        | {
            readonly kind: 'renameColumn';
            readonly input: QuerySyntax;
            readonly from: string;
            readonly qualifier?: readonly string[];
            readonly to?: string;
          }
      ));

export interface DropDuplicatesSyntax extends Located {
  readonly kind: 'dropDuplicates';
  readonly input: QuerySyntax;
  readonly keys: readonly ExpressionSyntax[];
}

export interface PivotSyntax extends Located {
  readonly kind: 'pivot';
  readonly input: QuerySyntax;
  /** Absent in SQL, which groups by every column that is not otherwise used. */
  readonly keys?: readonly ExpressionSyntax[];
  readonly column: ExpressionSyntax;
  readonly values: readonly ExpressionSyntax[];
  readonly aggregates: readonly ExpressionSyntax[];
}

/** Either `ids` or `sources` may be absent, and is then all the columns that the other does not use. */
export interface UnpivotSyntax extends Located {
  readonly kind: 'unpivot';
  readonly input: QuerySyntax;
  readonly ids?: readonly ExpressionSyntax[];
  /** Each gives a row, with one of its columns for each of `valueColumns`. */
  readonly sources?: readonly { readonly name?: string | undefined; readonly columns: readonly ExpressionSyntax[] }[];
  readonly nameColumn: string;
  readonly valueColumns: readonly string[];
  readonly keepsNulls: boolean;
}

/** The builders' `na.fill`. */
export interface FillNullsSyntax extends Located {
  readonly kind: 'fillNulls';
  readonly input: QuerySyntax;
  /** With no column, the value is for all. */
  readonly fills: readonly { readonly column?: ExpressionSyntax; readonly value: ExpressionSyntax }[];
  /** A number fills only numbers, a string only strings, and a boolean only booleans. */
  readonly alikeOnly: boolean;
}

/** The builders' `na.drop`: keeps the rows that have at least so many values in the columns. Both default to all. */
export interface DropNullsSyntax extends Located {
  readonly kind: 'dropNulls';
  readonly input: QuerySyntax;
  readonly columns?: readonly ExpressionSyntax[] | undefined;
  readonly least?: number | undefined;
}

export interface CreateTableSyntax extends Located {
  readonly kind: 'createTable';
  readonly name: TableName;
  /** The last three come from the builders' `write.mode(…).save()`. */
  readonly ifExists: 'fail' | 'ignore' | 'replace' | 'append' | 'overwrite' | 'overwritePartitions';
  /** In lower case. */
  readonly format?: NameSyntax;
  readonly columns?: readonly ColumnDeclaration[];
  /** Never empty. */
  readonly rules?: readonly RuleSyntax[];
  readonly partitionedBy: readonly ExpressionSyntax[];
  readonly location?: string;
  readonly external?: boolean;
  readonly comment?: string;
  readonly options?: readonly OptionSyntax[];
  /** A builder's, checked. They hold for this write alone. */
  readonly writeOptions?: readonly OptionSyntax[];
  readonly properties: readonly OptionSyntax[];
  readonly query?: QuerySyntax;
  /** With `replace`: the builders' option of this name. */
  readonly overwriteSchema?: boolean;
}

/** One item of `PARTITION (a = 1, b)`. */
export interface PartitionValueSyntax extends NameSyntax {
  readonly value?: ExpressionSyntax;
}

export interface InsertSyntax extends Located {
  readonly kind: 'insert';
  readonly name: TableName;
  readonly mode: 'append' | 'overwrite' | 'overwritePartitions';
  readonly partition: readonly PartitionValueSyntax[];
  readonly columns?: readonly NameSyntax[] | 'byName';
  readonly replaceWhere?: ExpressionSyntax;
  /** What the builders' `partitionBy` says of the table. */
  readonly partitionedBy?: CreateTableSyntax['partitionedBy'];
  readonly writeOptions?: readonly OptionSyntax[];
  readonly query: QuerySyntax;
}

export interface AssignmentSyntax extends Located {
  /** A column, or a field of a struct. */
  readonly target: ColumnSyntax;
  readonly value: ExpressionSyntax;
}

/** A WHEN of MERGE. UPDATE and DELETE are one clause for matched rows. */
export interface ClauseSyntax extends Located {
  readonly when: 'matched' | 'notMatched' | 'notMatchedBySource';
  readonly condition?: ExpressionSyntax | undefined;
  readonly action: 'insert' | 'update' | 'delete';
  /** `all` is `*`. */
  readonly assignments: readonly AssignmentSyntax[] | 'all';
}

export interface ChangeSyntax extends Located {
  readonly kind: 'change';
  readonly operation: 'merge' | 'update' | 'delete' | 'truncate';
  /** Of a WITH before the statement. */
  readonly views?: Extract<QuerySyntax, { kind: 'with' }>['views'];
  readonly name: TableName;
  readonly alias?: string | undefined;
  readonly source?: QuerySyntax;
  /** The WHERE, or the ON of MERGE. */
  readonly condition?: ExpressionSyntax | undefined;
  /** Of TRUNCATE. */
  readonly partition?: readonly PartitionValueSyntax[];
  readonly clauses: readonly ClauseSyntax[];
  readonly evolves?: boolean;
}

/** A table named by a string, as in `VACUUM 'path'`, has its path here and no format. */
export type TableOrPath = TableName | (Located & { readonly path: string });

/** `AS 'export' USING FILE 'file'`. */
export interface JavaScriptSyntax extends Located {
  readonly kind: 'javascript';
  readonly exported: string;
  readonly file: string;
  /** Added when the pipeline is loaded: statements that leave the export in `exported.default`. */
  readonly code?: string | undefined;
}

export interface FunctionSyntax extends Located {
  readonly kind: 'createFunction';
  /** The statement as written, which is what is stored. In a builder, the span may be that of the whole call. */
  readonly text: string;
  readonly name: TableName;
  readonly temporary: boolean;
  readonly ifExists: IfExists;
  readonly parameters: readonly (NameSyntax & {
    readonly type: DataType;
    readonly byDefault?: ExpressionSyntax | undefined;
  })[];
  readonly returns?: DataType | undefined;
  readonly deterministic: boolean;
  readonly body: ExpressionSyntax | JavaScriptSyntax;
}

/** CREATE VIEW without TEMPORARY. */
export interface StoredViewSyntax extends Located {
  readonly kind: 'createStoredView';
  /** As of a function. */
  readonly text: string;
  readonly name: TableName;
  readonly ifExists: IfExists;
  readonly query: QuerySyntax;
  readonly comments?: readonly (string | undefined)[];
}

export type DatabaseSyntax = Located &
  (
    | {
        readonly kind: 'createDatabase';
        readonly database: TableName;
        readonly ifNotExists: boolean;
        readonly comment?: string | undefined;
      }
    | {
        readonly kind: 'dropDatabase';
        readonly database: TableName;
        readonly ifExists: boolean;
        readonly cascade: boolean;
      }
    | { readonly kind: 'use'; readonly database: TableName }
    | {
        readonly kind: 'show';
        readonly what: 'databases' | 'tables' | 'views';
        readonly database?: TableName | undefined;
        readonly pattern?: string | undefined;
      }
  );

/** `warnings` tell of parts that have no effect. */
export type StatementSyntax = StatementForm & { readonly warnings?: readonly string[] };

type StatementForm =
  | CreateTableSyntax
  | InsertSyntax
  | ChangeSyntax
  | FunctionSyntax
  | StoredViewSyntax
  | DatabaseSyntax
  | (Located &
      (
        | { readonly kind: 'query'; readonly query: QuerySyntax }
        /** RESET has no value. SET TIME ZONE sets `spark.sql.session.timeZone`. */
        | {
            readonly kind: 'set';
            readonly key: string;
            readonly value: string | undefined;
            /** The value with its quotes, if it is one string. */
            readonly quoted?: string;
          }
        /** The query is a `source` for `USING`, and `aliased` where the view names its columns. */
        | {
            readonly kind: 'createView';
            /** One for each column that the view names. */
            readonly comments?: readonly (string | undefined)[];
            readonly name: NameSyntax;
            readonly replace: boolean;
            readonly query: QuerySyntax;
          }
        | { readonly kind: 'dropView'; readonly name: TableName; readonly ifExists: boolean }
        | {
            readonly kind: 'dropFunction';
            readonly name: TableName;
            readonly temporary: boolean;
            readonly ifExists: boolean;
          }
        | { readonly kind: 'showColumns'; readonly name: TableName }
        /** MSCK REPAIR TABLE and REFRESH TABLE. */
        | { readonly kind: 'refresh'; readonly name: TableName }
        | { readonly kind: 'dropTable'; readonly name: TableName; readonly ifExists: boolean; readonly purge?: true }
        | {
            readonly kind: 'describe';
            readonly name: TableOrPath;
            readonly what: 'columns' | 'extended' | 'detail' | 'history';
            readonly limit?: number;
          }
        | { readonly kind: 'describeQuery'; readonly query: QuerySyntax }
        | {
            readonly kind: 'showPartitions';
            readonly name: TableName;
            readonly partition: readonly PartitionValueSyntax[];
          }
        /** OPTIMIZE and MERGE SPLITS. */
        | {
            readonly kind: 'compact';
            readonly name: TableOrPath;
            readonly where?: ExpressionSyntax;
            readonly targetBytes?: number;
          }
        | {
            readonly kind: 'vacuum';
            readonly name: TableOrPath;
            readonly retainHours?: number;
            readonly dryRun: boolean;
          }
        /** CALL. No kind is also an expression's, since a walk of the syntax meets both. */
        | {
            readonly kind: 'procedure';
            readonly name: TableName;
            readonly args: readonly { readonly name?: string; readonly value: ExpressionSyntax }[];
          }
        | { readonly kind: 'alter'; readonly name: TableName; readonly alterations: readonly AlterationSyntax[] }
        | { readonly kind: 'restore'; readonly name: TableOrPath; readonly asOf: AsOfSyntax }
        /** ADD, DROP or, with both, REPLACE PARTITION FIELD. */
        | {
            readonly kind: 'alterPartitioning';
            readonly name: TableName;
            readonly drop?: ExpressionSyntax;
            readonly add?: ExpressionSyntax;
            readonly as?: string;
          }
      ));
