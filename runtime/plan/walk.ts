/** The ways through a plan. Each names every kind, so that a new operator or statement cannot be passed over. */
import type { DataType } from '../values/types.js';
import type { Operator, Statement } from './plan.js';
import type { TableReference } from './table.js';

export function inputsOf(operator: Operator): readonly Operator[] {
  switch (operator.kind) {
    case 'range':
    case 'values':
    case 'rows':
    case 'held':
    case 'textScan':
    case 'tableScan':
      return [];
    case 'fileCounts':
      return [operator.scan];
    case 'process':
    case 'explode':
    case 'aggregate':
    case 'sort':
    case 'window':
    case 'limit':
    case 'repartition':
      return [operator.input];
    case 'union':
      return operator.inputs;
    case 'join':
      return [operator.left, operator.right];
    case 'withScalar':
      return [operator.input, operator.query];
  }
}

export function withDescendants(operator: Operator): Operator[] {
  return [operator, ...inputsOf(operator).flatMap(withDescendants)];
}

interface Parts {
  readonly table?: TableReference;
  /** The rows that it gives or writes. */
  readonly query?: Operator | undefined;
  /** The rows that it copies from the table's own files. */
  readonly rewrite?: Operator | undefined;
  readonly others?: readonly (Operator | undefined)[];
}

export function partsOf(statement: Statement): Parts {
  switch (statement.kind) {
    case 'nothing':
    case 'set':
    case 'warehouse':
      return {};
    case 'query':
      return { query: statement.query };
    case 'write':
      return { table: statement.table, query: statement.query, rewrite: statement.survivors, others: [statement.feed] };
    case 'change': {
      const { table, rewrite, matches, marks, newRows, feed } = statement;
      return { table, rewrite, others: [matches, marks, newRows, feed] };
    }
    case 'compact':
      return { table: statement.table, rewrite: statement.rewrite };
    case 'alter':
      return { table: statement.table, query: statement.query };
    case 'restore':
    case 'drop':
    case 'describe':
    case 'showPartitions':
    case 'vacuum':
    case 'expireSnapshots':
    case 'alterPartitioning':
      return { table: statement.table };
  }
}

/** In the same order wherever the module is loaded, so that a position names an operator. */
export function operatorsOf(statement: Statement): Operator[] {
  const { query, rewrite, others = [] } = partsOf(statement);
  return [query, rewrite, ...others].flatMap((root) => (root ? withDescendants(root) : []));
}

function pathOfTable(table: TableReference | undefined): string | undefined {
  return table?.kind === 'path' ? table.path : undefined;
}

/** The path that a scan names, which may hold `${name}`. */
export function scannedPath(operator: Operator): string | undefined {
  if (operator.kind === 'textScan') return operator.path;
  return operator.kind === 'tableScan' ? pathOfTable(operator.table) : undefined;
}

function pathsInOptions(operator: Operator): (string | undefined)[] {
  if (operator.kind !== 'textScan' && operator.kind !== 'tableScan') return [];
  const { options = {} } = operator.kind === 'textScan' ? operator : operator.table;
  const base = Object.entries(options).find(([key]) => key.toLowerCase() === 'basepath')?.[1];
  return operator.kind === 'textScan' ? [base, operator.badRecordsPath] : [base];
}

export function pathsOf(statement: Statement, operators = operatorsOf(statement)): string[] {
  const scanned = operators.flatMap((operator) => [scannedPath(operator), ...pathsInOptions(operator)]);
  return [pathOfTable(partsOf(statement).table), ...scanned].filter((path) => path !== undefined);
}

export function typesOf({ schema }: Pick<Operator, 'schema'>): DataType[] {
  return schema.map(({ type }) => type);
}
