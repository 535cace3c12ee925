/** One statement, chosen by its first word. */

import { DUPLICATE_KEY } from '../../runtime/values/conditions.js';
import { CompileError } from '../tree/source.js';
import type { InsertSyntax, PartitionValueSyntax, StatementSyntax } from '../tree/statement-syntax.js';
import { alter, commentOn, restore } from './alter.js';
import { change, DELETION } from './changes.js';
import { create, overwriteDirectory } from './create.js';
import type { Cursor } from './cursor.js';
import { clause, wholeValue } from './expressions.js';
import { locatedName, tableName } from './names.js';
import { atQuery, commonTables, query, underWith } from './queries.js';
import { reset, set } from './settings.js';
import { callProcedure, compact, describe, vacuum } from './upkeep.js';
import { DATABASE, listing, refresh, use } from './warehouse.js';

function partitionSpec(cursor: Cursor): PartitionValueSyntax[] {
  if (!cursor.accept('PARTITION')) return [];
  const seen = new Set<string>();
  return cursor.group(() => {
    const { name, span } = locatedName(cursor);
    if (seen.has(name.toLowerCase())) throw new CompileError(DUPLICATE_KEY, `PARTITION names ${name} twice.`, span);
    seen.add(name.toLowerCase());
    return { name, span, value: cursor.accept('=') ? wholeValue(cursor) : undefined };
  });
}

function insertColumns(cursor: Cursor): InsertSyntax['columns'] {
  if (cursor.accept('BY', 'NAME')) return 'byName';
  const listed = cursor.at('(') && (!atQuery(cursor) || [',', ')'].includes(cursor.peek(2).key));
  return listed ? cursor.group(locatedName) : undefined;
}

function insert(cursor: Cursor): InsertSyntax | ReturnType<typeof overwriteDirectory> {
  const first = cursor.next();
  const verb = cursor.acceptAny('INTO', 'OVERWRITE') ?? cursor.expected('INTO or OVERWRITE');
  const isDirectory = cursor.at('DIRECTORY', 'USING') || (cursor.at('DIRECTORY') && cursor.peek(1).kind === 'string');
  if (verb === 'OVERWRITE' && (cursor.accept('LOCAL', 'DIRECTORY') || (isDirectory && cursor.accept('DIRECTORY'))))
    return overwriteDirectory(cursor, first);
  cursor.accept('TABLE');
  const name = tableName(cursor);
  const partition = partitionSpec(cursor);
  if (cursor.at('IF', 'NOT')) cursor.unsupported('INSERT with IF NOT EXISTS');
  const columns = insertColumns(cursor);
  const replaces = verb === 'INTO' && partition.length === 0 && cursor.accept('REPLACE');
  const replaceWhere = replaces ? (clause(cursor, 'WHERE') ?? cursor.expected('WHERE')) : undefined;
  const mode = verb === 'OVERWRITE' || replaces ? 'overwrite' : 'append';
  const rows = query(cursor);
  return { kind: 'insert', name, mode, partition, columns, replaceWhere, query: rows, span: cursor.spanFrom(first) };
}

function drop(cursor: Cursor): StatementSyntax {
  const first = cursor.next();
  const temporary = cursor.at('TEMPORARY', 'FUNCTION') && cursor.accept('TEMPORARY');
  const what =
    cursor.acceptAny('TABLE', 'VIEW', 'FUNCTION', ...DATABASE) ?? cursor.expected('TABLE, VIEW, FUNCTION or DATABASE');
  const ifExists = cursor.accept('IF', 'EXISTS');
  const name = tableName(cursor);
  if (what === 'VIEW') return { kind: 'dropView', name, ifExists, span: cursor.spanFrom(first) };
  if (what === 'FUNCTION') return { kind: 'dropFunction', name, temporary, ifExists, span: cursor.spanFrom(first) };
  if (what !== 'TABLE') {
    const cascade = cursor.acceptAny('CASCADE', 'RESTRICT') === 'CASCADE';
    return { kind: 'dropDatabase', database: name, ifExists, cascade, span: cursor.spanFrom(first) };
  }
  const purge = cursor.accept('PURGE');
  return { kind: 'dropTable', name, ifExists, ...(purge && { purge }), span: cursor.spanFrom(first) };
}

function show(cursor: Cursor): StatementSyntax {
  const first = cursor.next();
  if (!cursor.accept('PARTITIONS')) return listing(cursor, first);
  const name = tableName(cursor);
  return { kind: 'showPartitions', name, partition: partitionSpec(cursor), span: cursor.spanFrom(first) };
}

function truncate(cursor: Cursor): StatementSyntax {
  const first = cursor.next();
  cursor.expect('TABLE');
  const [name, partition] = [tableName(cursor), partitionSpec(cursor)];
  return { kind: 'change', operation: 'truncate', name, partition, clauses: [DELETION], span: cursor.spanFrom(first) };
}

/** A query, or a statement that follows WITH. */
function queryStatement(cursor: Cursor): StatementSyntax {
  const first = cursor.peek();
  const views = commonTables(cursor);
  if (['MERGE', 'UPDATE', 'DELETE'].includes(cursor.peek().key))
    return { ...change(cursor), views, span: cursor.spanFrom(first) };
  const body = cursor.at('INSERT') ? insert(cursor) : ({ kind: 'query', query: query(cursor) } as const);
  return { ...body, query: underWith(views, body.query), span: cursor.spanFrom(first) };
}

const RULES = new Map<string, (cursor: Cursor) => StatementSyntax>([
  ['CREATE', create],
  ['INSERT', insert],
  ['DROP', drop],
  ['USE', use],
  ['MSCK', refresh],
  ['REPAIR', refresh],
  ['REFRESH', refresh],
  ['SET', set],
  ['RESET', reset],
  ['DESCRIBE', describe],
  ['DESC', describe],
  ['SHOW', show],
  ['OPTIMIZE', compact],
  ['MERGE', (cursor) => (cursor.at('MERGE', 'SPLITS') ? compact(cursor) : change(cursor))],
  ['UPDATE', change],
  ['DELETE', change],
  ['TRUNCATE', truncate],
  ['VACUUM', vacuum],
  ['ALTER', alter],
  ['COMMENT', commentOn],
  ['RESTORE', restore],
  ['CALL', callProcedure],
]);

export function statement(cursor: Cursor): StatementSyntax {
  const { key } = cursor.peek();
  const rule = atQuery(cursor) ? queryStatement : RULES.get(key);
  const syntax = rule ? rule(cursor) : cursor.expected('a statement such as SELECT, CREATE or INSERT');
  return cursor.warnings.length > 0 ? { ...syntax, warnings: cursor.warnings } : syntax;
}
