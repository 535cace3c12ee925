/** What Tab offers. The names come from the session, by the statements that a person would ask with. */
import { AGGREGATES, FUNCTIONS, WINDOW_FUNCTIONS } from '../../functions/registry.js';
import { printIdentifier } from '../../parse/index.js';
import { tokenize } from '../../parse/lexer.js';

/** Each gives nothing for a statement that fails. */
export interface Names {
  /** Without running the query. */
  columnsOf(query: string): Promise<string[]>;
  /** A column of a SHOW statement's result. */
  listed(show: string, column: number): Promise<string[]>;
  /** Those that this session has defined. */
  functions(): string[];
}

const KEYWORDS = `ALTER AND AS BETWEEN BY CASE COLUMNS CREATE DATABASE DATABASES DELETE DESCRIBE DISTINCT DROP ELSE END
  EXCEPT EXISTS FROM FUNCTION GROUP HAVING HISTORY INSERT INTERSECT INTERVAL INTO JOIN LEFT LIKE LIMIT LOCATION MATCHED
  MERGE NOT NULL OPTIMIZE OPTIONS ORDER OVER OVERWRITE PARTITION PARTITIONED PARTITIONS REPLACE SELECT SET SHOW TABLE TABLES
  TEMPORARY THEN TRUNCATE UNION UPDATE USE USING VACUUM VALUES VIEW VIEWS WHEN WHERE WITH`.split(/\s+/);

const BEFORE_TABLE =
  'FROM|JOIN|INTO|UPDATE|TABLE|VIEW|USING|OVERWRITE|DESC|DESCRIBE|DETAIL|HISTORY|PARTITIONS|OPTIMIZE|VACUUM|COLUMNS\\s+IN';
const PART = '(?:`[^`]*`|[\\p{L}\\d_]+)';
const AT_TABLE = new RegExp(`\\b(?:${BEFORE_TABLE})\\s+$`, 'iu');
/** A table and the word after it, which may be its alias. */
const RELATION = new RegExp(
  `\\b(?:${BEFORE_TABLE})\\s+(?=(${PART}(?:\\.${PART})*)(?:\\s+(?:AS\\s+)?(${PART}))?)`,
  'giu',
);
const NAME_AT_END = new RegExp(`((?:${PART}\\.)*)(\`[^\`]*|[\\p{L}\\d_]*)$`, 'u');

/** Before FROM is typed, the columns of this many tables are offered. */
const MOST_TABLES = 20;

async function tablesIn(database: string, names: Names): Promise<string[]> {
  return (await names.listed(database ? `SHOW TABLES IN ${database}` : 'SHOW TABLES', 1)).map(printIdentifier);
}

async function columnsFor(statement: string, qualifier: string, names: Names): Promise<string[]> {
  const named = [...statement.matchAll(RELATION)].map(([, table, alias]) => ({ table, alias }));
  const guessed = named.length > 0 ? [] : (await tablesIn('', names)).slice(0, MOST_TABLES);
  const columns: string[] = [];
  for (const { table, alias } of [...named, ...guessed.map((table) => ({ table, alias: undefined }))]) {
    const isAliased = alias !== undefined && qualifier.toLowerCase().startsWith(`${alias.toLowerCase()}.`);
    columns.push(...(await names.columnsOf(`SELECT ${qualifier}* FROM ${table} ${isAliased ? alias : ''}`)));
  }
  return columns.map(printIdentifier);
}

function functionNames(qualifier: string, names: Names): string[] {
  const all = [...FUNCTIONS.keys(), ...AGGREGATES.keys(), ...WINDOW_FUNCTIONS.keys(), ...names.functions()];
  return all
    .flatMap((name) => (name.startsWith(qualifier.toLowerCase()) ? name.slice(qualifier.length) : []))
    .flatMap((name) => (/^[a-z]\w*$/.test(name) ? `${name}(` : []));
}

/** `before` and `after` are the entry on each side of the cursor. Gives the candidates, and the text that they continue. */
export async function complete(before: string, after: string, names: Names): Promise<[string[], string]> {
  const tokens = tokenize(before);
  const last = tokens.at(-1);
  const isInText = last?.kind === 'unclosed' && before[last.start] !== '`';
  if (isInText || /--.*$/.test(before.slice(last?.end))) return [[], ''];
  const opening = before.slice(tokens.findLast(({ key }) => key === ';')?.end);
  const [name, qualifier, typed] = NAME_AT_END.exec(opening) as RegExpExecArray;
  const context = opening.slice(0, opening.length - name.length);
  const keywords = qualifier ? [] : KEYWORDS.map((word) => (/[a-z]/.test(typed) ? word.toLowerCase() : word));
  const databases = async (): Promise<string[]> => (qualifier ? [] : await names.listed('SHOW DATABASES', 0));

  let candidates: string[];
  if (context.trim() === '') candidates = keywords;
  else if (/\b(?:USE|DATABASE|TABLES\s+IN)\s+$/i.test(context)) candidates = await databases();
  else if (AT_TABLE.test(context))
    candidates = [...(await tablesIn(qualifier.slice(0, -1), names)), ...(await databases()).map((each) => `${each}.`)];
  else {
    candidates = await columnsFor(opening + after.split(';')[0], qualifier, names);
    if (typed !== '' || candidates.length === 0) candidates.push(...functionNames(qualifier, names), ...keywords);
  }
  const fitting = candidates.filter((each) => each.toLowerCase().startsWith(typed.toLowerCase()));
  // The editor only adds to what is typed, and names mean the same in any case.
  return [[...new Set(fitting.map((each) => typed + each.slice(typed.length)))].sort(), typed];
}
