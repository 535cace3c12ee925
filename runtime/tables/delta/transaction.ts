/** One commit: the next number in the log goes to whoever first puts a file there. */

import { isDeepStrictEqual } from 'node:util';
import { setting } from '../../plan/settings/index.js';
import { joinPath } from '../../storage/paths.js';
import { storageFor } from '../../storage/select.js';
import { DELTA_CANNOT_MODIFY_APPEND_ONLY, UNSUPPORTED_FEATURE } from '../../values/conditions.js';
import { fail } from '../../values/error.js';
import { CommitPoint, newTarget, removeJobFiles } from '../commit.js';
import { checkNotDropped, conflictCheck, type Rival } from '../conflicts.js';
import { checkRules, lacksFeed } from '../definition-checks.js';
import type { Change, Intent, Operation, TablePlace, Transaction } from '../format.js';
import type { RunContext, Snapshot, WriteTarget } from '../table.js';
import { type Action, encodeAction, resolveFilePath, type Txn } from './actions.js';
import { alteredActions, startsRowIds } from './alteration.js';
import { FEED_FOLDER, feedTargetFor, hasFeed } from './change-feed.js';
import { clusteringColumns } from './clustering.js';
import { commitActions, type Restored } from './commit-actions.js';
import { type DeltaFile, fileDecoder } from './data-files.js';
import { Commit, commitPath, listRecent, logPath } from './log.js';
import { type Layout, layoutOf, metadataFor, type TableActions } from './metadata.js';
import { checkpointInterval, isAppendOnly, isEnabled } from './properties.js';
import { checkWriter, protocolFor, refuseWriting, supports } from './protocol.js';
import { snapshotOf } from './snapshot.js';
import { type DeltaState, type Head, headAfter, loadState } from './state.js';

/** A MERGE is judged by what it turns out to do. */
const REMOVING: readonly Operation[] = ['overwrite', 'replace', 'update', 'delete', 'truncate'];
const ONLY_COPYING: readonly Operation[] = ['compact', 'delete', 'truncate'];

/** The columns that we could not fill. A copy needs no new value for an identity column. */
function unwritable({ definition, columns }: Layout, copies: boolean): string[] {
  return definition.schema.flatMap(({ name, unsupported }, index) => {
    if (unsupported) return [`${unsupported} (column ${name})`];
    return !copies && 'delta.identity.start' in (columns[index].metadata ?? {}) ? [`identityColumns (${name})`] : [];
  });
}

export class DeltaTransaction implements Transaction {
  readonly target: WriteTarget;
  readonly feedTarget: WriteTarget | undefined;
  readonly evolved: Snapshot | undefined;
  readonly redundant: boolean;
  private readonly point = new CommitPoint();
  /** Set if the commit is to define the table. Made before any file, since files carry its physical names. */
  private defined: TableActions | undefined;
  private readonly layout: Layout;

  /** `base` is absent for a new table. */
  constructor(
    private readonly place: TablePlace,
    private readonly base: DeltaState | undefined,
    private readonly intent: Intent,
    private readonly context: RunContext,
    private readonly readded: readonly DeltaFile[] = [],
    private readonly restored?: Restored,
  ) {
    const { definition, operation, keepsProperties } = intent;
    if (base) this.checkAllowed(base);
    if (!base || operation === 'replace') {
      const metadata = metadataFor(definition, base?.metadata, keepsProperties);
      this.defined = { protocol: protocolFor(definition, base?.protocol), metadata };
    } else this.defined = intent.alterations ? alteredActions(base, intent, place.label) : restored;
    this.layout = layoutOf(this.defined ?? (base as DeltaState), place.label);
    // Kept properties and the session's defaults may bring constraints that the module does not check.
    if (this.defined) checkRules(place.location, definition, this.layout.definition);
    this.target = { ...newTarget(intent, context, () => place.location), fieldIds: this.layout.fieldIds };
    this.evolved = base && intent.alterations && snapshotOf(place.location, base, this.layout, context.timeZone);
    this.feedTarget = hasFeed(this.layout.definition) ? feedTargetFor(this.target) : undefined;
    this.redundant = this.covers(intent.job && base?.transactions.get(intent.job.appId));
  }

  /** While this file is there, the data of a table that is being created is not taken for a Hive directory. */
  get markPath(): string {
    return logPath(this.place.location, `.${this.target.jobId}.creating`);
  }

  async commit(change: Change): Promise<boolean> {
    const { base, place, intent } = this;
    const { location } = place;
    let head: Head | undefined = base;
    // The commit is encoded once the sync is under way, while the disk is busy.
    let [, bytes] = await Promise.all([
      storageFor(location).sync([
        ...change.added.map(({ path }) => joinPath(location, path)),
        ...(change.feed ?? []).map(({ path }) => joinPath(location, `${FEED_FOLDER}/${path}`)),
      ]),
      new Promise((resolve) => setImmediate(resolve)).then(() => this.encode(change, head)),
    ]);
    await checkNotDropped(place, intent, base?.source);
    // Every file must get row ids, and one that a compaction has removed meanwhile must not come back.
    const touched =
      base && startsRowIds(base.metadata.configuration, intent)
        ? { ...change, readsTable: true, removed: this.readded }
        : change;
    const check = conflictCheck(place, intent, touched);
    let version = (base?.version ?? -1) + 1;
    for (; ; version++) {
      this.context.signal?.throwIfAborted();
      if (await this.point.pass(commitPath(location, version), bytes, this.context.note)) break;
      const actions = (await Commit.read(location, version)).actions('all');
      if (actions.some(({ txn }) => this.covers(txn))) return false;
      head = headAfter(location, head, version, actions);
      const rival = this.rival(head, actions);
      check(rival);
      // An append that was to create or evolve the table has just found the same done for it.
      if (rival.definition) this.defined = undefined;
      bytes = this.encode(change, head);
    }
    await this.tidy(version).catch((error: Error) => {
      this.context.note(
        `Version ${version} of ${place.label} is committed, but the log's upkeep failed: ${error.message}`,
      );
    });
    return true;
  }

  async abort(): Promise<void> {
    if (!this.point.mayHavePassed) await removeJobFiles(this.target);
  }

  private covers(txn: Txn | null | undefined): boolean {
    const { job } = this.intent;
    return job !== undefined && txn?.appId === job.appId && txn.version >= job.version;
  }

  /** Whether the table, as it is in that version, allows the operation. */
  private checkAllowed(head: Head): void {
    const { operation, definition, keepsProperties } = this.intent;
    const { label } = this.place;
    checkWriter(label, head.protocol);
    if (REMOVING.includes(operation)) this.checkRemovable(head);
    if (operation === 'alter' || operation === 'restore') return;
    if (operation !== 'replace') {
      const lacking = unwritable(layoutOf(head, label), ONLY_COPYING.includes(operation));
      if (lacking.length > 0) refuseWriting(label, lacking);
    } else if (supports(head.protocol, 'clustering')) {
      if (definition.partitioning.length > 0)
        fail(UNSUPPORTED_FEATURE, `${label} is a clustered table, which cannot be given partitions. DROP it first.`);
      if (keepsProperties && clusteringColumns(head.domains).length > 0)
        fail(UNSUPPORTED_FEATURE, `overwriteSchema would end the clustering of ${label}. Use CREATE OR REPLACE TABLE.`);
    }
  }

  private checkRemovable({ metadata }: Head): void {
    if (!isAppendOnly(metadata.configuration)) return;
    fail(
      DELTA_CANNOT_MODIFY_APPEND_ONLY,
      `${this.place.label} has delta.appendOnly set, so its rows cannot be changed or removed.`,
    );
  }

  private rival(head: Head, actions: readonly Action[]): Rival {
    const { location, label } = this.place;
    // A new protocol alone counts as a new definition, so that a replacement cannot put the old one back.
    const layout = actions.some(({ protocol, metaData }) => protocol ?? metaData) ? layoutOf(head, label) : undefined;
    if (layout) this.checkAllowed(head);
    const decode = fileDecoder(location, this.layout, this.context.timeZone);
    return {
      version: head.version,
      definition: layout?.definition,
      remapsColumns: layout && !isDeepStrictEqual(layout.fieldIds, this.layout.fieldIds),
      changesRows: actions.some(({ add, remove }) => (add ?? remove)?.dataChange),
      added: () => actions.flatMap(({ add }) => (add ? [decode(resolveFilePath(location, add.path), add)] : [])),
      removedPaths: actions.flatMap(({ remove }) => (remove ? [resolveFilePath(location, remove.path)] : [])),
    };
  }

  private encode(change: Change, head: Head | undefined): Uint8Array {
    const { intent, defined, layout, readded, restored } = this;
    if (head && intent.operation === 'merge' && change.removed.length > 0) this.checkRemovable(head);
    // Without change files, a feed's readers take every row of a removed or added file for a deleted or inserted one.
    if (
      intent.operation !== 'compact' &&
      change.copies?.length &&
      !change.feed &&
      isEnabled(head?.metadata.configuration, 'delta.enableChangeDataFeed')
    )
      lacksFeed(this.place);
    const info = {
      readVersion: this.base?.version,
      txnId: this.target.jobId,
      userMetadata: setting(this.context.conf, 'spark.databricks.delta.commitInfo.userMetadata'),
    };
    const actions = commitActions({ intent, change, head, defined, layout, readded, restored, info });
    return Buffer.concat(actions.map((action) => Buffer.from(`${encodeAction(action)}\n`)));
  }

  private async tidy(version: number): Promise<void> {
    const { place, context } = this;
    if (!this.base) await storageFor(place.location).remove([this.markPath]);
    if (version === 0 || version % checkpointInterval(this.layout.definition.properties) !== 0) return;
    const state = await loadState(place, await listRecent(place.location), version);
    const obstacle = await (await import('./checkpoint-writer.js')).writeCheckpoint(place, state, context.timeZone);
    if (obstacle) context.note(`No checkpoint of ${place.label} was written, since it would lack ${obstacle}.`);
  }
}
