/** CREATE TABLE and INSERT. */

import type { WriteStatement } from '../../plan/plan.js';
import { setting } from '../../plan/settings/index.js';
import { confWith } from '../../plan/settings/options.js';
import {
  DELTA_CREATE_TABLE_WITH_NON_EMPTY_LOCATION,
  INVALID_CONF_VALUE,
  LOCATION_ALREADY_EXISTS,
  REBUILD_REQUIRED,
  TABLE_FORMAT_MISMATCH,
  TABLE_OR_VIEW_ALREADY_EXISTS,
} from '../../values/conditions.js';
import { fail, PartexError } from '../../values/error.js';
import type { Altered } from '../alterations/index.js';
import { checkMayChange, findPlace, formatAt, formatNamed, tableNotFound } from '../catalog.js';
import { transact } from '../commit.js';
import { tableExists } from '../conflicts.js';
import { checkInsertable, checkWritable } from '../definition-checks.js';
import type { Change, Intent, Operation, Table, TablePlace, Transaction } from '../format.js';
import { openPinned } from '../pinned.js';
import type { RunContext } from '../table.js';
import { evolved } from './alter.js';
import { type Executor, noResult, type TableResult } from './executor.js';
import { countRows } from './file-sets.js';
import { checkSchemaOverwrite, checkSpellings, isDynamic, overwritePartitions, overwriteScope } from './overwrite.js';

const TXN_APP_ID = 'spark.databricks.delta.write.txnAppId';
const TXN_VERSION = 'spark.databricks.delta.write.txnVersion';

const OPERATIONS: Record<WriteStatement['mode'], Operation> = {
  create: 'create',
  createIfAbsent: 'create',
  replace: 'replace',
  append: 'append',
  overwrite: 'overwrite',
  overwritePartitions: 'overwrite',
  replaceWhere: 'overwrite',
};

export function repeatableJob({ conf }: RunContext): Intent['job'] {
  const [appId, version] = [setting(conf, TXN_APP_ID), setting(conf, TXN_VERSION)];
  if (appId === undefined && version === undefined) return undefined;
  if (!appId || version === undefined)
    fail(INVALID_CONF_VALUE, `Set both ${TXN_APP_ID} and ${TXN_VERSION}, or neither.`);
  return { appId, version };
}

function defines({ mode }: WriteStatement): boolean {
  return OPERATIONS[mode] === 'create' || mode === 'replace';
}

/** The table that is there already. Throws where the folder holds something that the statement must not touch. */
async function existingTable(
  statement: WriteStatement,
  place: TablePlace,
  context: RunContext,
): Promise<Table | undefined> {
  const { definition, mode } = statement;
  const wanted = formatNamed(definition.format);
  if (place.catalog && wanted.name !== 'iceberg') {
    fail(
      TABLE_FORMAT_MISMATCH,
      `The catalog ${place.catalog.name} holds only Iceberg tables, so ${place.label} needs USING iceberg.`,
    );
  }
  const found = await formatAt(place);
  // A replacement may give a column any new type.
  if (found === wanted)
    return openPinned(found, place, context, {
      text: definition.text,
      ...(mode !== 'replace' && { declared: definition.schema, inOrder: true }),
    });
  if (!found) return undefined;
  if (!(await found.marks(place.location))) {
    fail(
      wanted.name === 'delta' ? DELTA_CREATE_TABLE_WITH_NON_EMPTY_LOCATION : LOCATION_ALREADY_EXISTS,
      `${place.location} holds files but no ${wanted.title}. A new table needs an empty folder.`,
    );
  }
  const table = OPERATIONS[mode] === 'create' ? await openPinned(found, place, context, {}) : undefined;
  if (table) return table;
  const problem = `${place.label} is a ${found.title}, not a ${wanted.title}`;
  return defines(statement)
    ? fail(TABLE_FORMAT_MISMATCH, `${problem}. To change its format, write to another place or DROP it first.`)
    : fail(REBUILD_REQUIRED, `${problem} as when the pipeline was built. Correct any declaration of it, and rebuild.`);
}

/** What the table is to become. Throws unless the rows suit that. */
function evolve({ location, definition }: Table, statement: WriteStatement, { conf }: RunContext) {
  const change = evolved(definition, statement, conf);
  const table = { location, definition: change.definition };
  if (statement.survivors) checkWritable(table, statement.definition);
  return { change, given: checkInsertable(table, statement.definition) };
}

/** `change` is set where the write takes the table as it is, or evolves it. */
function begin(
  statement: WriteStatement,
  place: TablePlace,
  table: Table | undefined,
  change: Altered | undefined,
  context: RunContext,
): Promise<Transaction> {
  const { definition, mode, query } = statement;
  const intent: Intent = {
    operation: OPERATIONS[mode],
    definition,
    job: query && repeatableJob(context),
    targetFileBytes: setting(context.conf, 'partex.write.targetFileBytes'),
    keepsProperties: statement.overwriteSchema,
  };
  if (table && change) return table.begin({ ...intent, ...change });
  if (!defines(statement) && !statement.createIfMissing) tableNotFound(statement.table, place);
  const format = formatNamed(definition.format);
  format.checkDefinition(definition);
  if (!table) return format.create(place, intent, context);
  // Iceberg keeps them in any replacement.
  if (!intent.keepsProperties || format.name === 'iceberg') return table.begin(intent);
  return table.begin({
    ...intent,
    definition: { ...definition, properties: table.definition.properties, comment: table.definition.comment },
  });
}

/** As in Spark, saving text over a whole directory replaces its columns and options too. */
function replacesText(statement: WriteStatement, session: RunContext): boolean {
  const { definition, mode, createIfMissing, scope, table } = statement;
  if (!definition.text || mode !== 'overwrite' || !createIfMissing || scope || statement.declared) return false;
  return !isDynamic(statement, { ...session, conf: confWith(session.conf, table.options) });
}

export async function runWrite(given: WriteStatement, session: RunContext, executor: Executor): Promise<TableResult> {
  const statement: WriteStatement = replacesText(given, session) ? { ...given, mode: 'replace' } : given;
  const { mode, query } = statement;
  const place = await findPlace(statement.table, session, statement.definition.format);
  const table = await existingTable(statement, place, session);
  const context = { ...session, conf: confWith(session.conf, table?.options ?? statement.table.options) };
  const dynamic = isDynamic(statement, context);
  if (table && mode === 'createIfAbsent') return noResult();
  if (table && mode === 'create') tableExists(place);
  if (table && statement.overwriteSchema) checkSchemaOverwrite(statement, context);
  await checkMayChange(place, formatNamed(statement.definition.format), table !== undefined, context);

  const evolution = table && !defines(statement) ? evolve(table, statement, context) : undefined;
  const transaction = await begin(statement, place, table, evolution?.change, context);
  const { target } = transaction;
  let removed: TableResult['removed'];
  const prepare = async (): Promise<Change> => {
    const added = query ? await executor.write({ ...target, given: evolution?.given }) : [];
    if (!table) return { added, removed: [] };
    const readsTable = executor.scanned().some(({ location }) => location === table.location);
    if (mode === 'append') return { added, removed: [], readsTable };
    // The new rows may be copies, which would have lost what the module does not know.
    if (readsTable && evolution?.given)
      checkWritable({ ...table, definition: target.definition }, statement.definition);
    const change = await (dynamic
      ? overwritePartitions(table, added, context)
      : overwriteScope(
          { ...table, definition: evolution?.change.definition ?? table.definition, ...transaction.evolved },
          added,
          statement,
          transaction,
          executor,
        ));
    if (table.infersPartitions && !statement.declared && (dynamic || statement.scope)) checkSpellings(change, table);
    removed = {
      files: change.removed.length,
      rows: table.definition.text ? undefined : await countRows(change.removed),
    };
    return { ...change, readsTable };
  };
  try {
    const change = await transact(transaction, context, prepare);
    if (!change) context.note(`${place.label} already has this txnVersion of the txnAppId, so nothing was written.`);
    return change ? { ...noResult(change.added), removed } : noResult();
  } catch (error) {
    const lostRace = error instanceof PartexError && error.condition === TABLE_OR_VIEW_ALREADY_EXISTS.name;
    if (lostRace && mode === 'createIfAbsent') return noResult();
    throw error;
  }
}
