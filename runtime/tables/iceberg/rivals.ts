/** What other writers have committed since a transaction began. */
import type { Rival } from '../conflicts.js';
import { mapReading, readManifest } from './manifests/read.js';
import { ADDED, DELETED } from './manifests/records.js';
import type { Layout } from './metadata/layout.js';
import type { TableState } from './metadata/state.js';
import type { IcebergSnapshot } from './metadata/types.js';
import { Scanner } from './scan.js';

async function rivalOf(state: TableState, scanner: Scanner, snapshot: IcebergSnapshot): Promise<Rival> {
  const id = snapshot['snapshot-id'];
  const written = (await scanner.manifests(snapshot)).filter(({ added_snapshot_id }) => added_snapshot_id === id);
  const entries = await mapReading(written, async (manifest) =>
    (await readManifest(state, manifest)).items
      .filter(({ snapshot_id }) => snapshot_id === id)
      .map((entry) => ({ ...entry, manifest })),
  );
  const having = (wanted: number) => entries.flat().filter(({ status }) => status === wanted);
  return {
    version: id,
    changesRows: snapshot.summary?.operation !== 'replace',
    added: () => having(ADDED).map(({ manifest, data_file }) => scanner.file(manifest, data_file)),
    removedPaths: having(DELETED).map(({ data_file }) => state.resolve(data_file.file_path)),
  };
}

/** Oldest first. With `filesMatter` false, only a change of the definition is looked for. */
export async function rivalsSince(
  base: TableState,
  latest: TableState,
  layout: Layout,
  filesMatter: boolean,
): Promise<Rival[]> {
  const from = base.current?.['snapshot-id'];
  const line = latest.ancestry(latest.current);
  const newer = line.slice(0, line.findIndex((snapshot) => (snapshot['parent-snapshot-id'] ?? undefined) === from) + 1);
  // After a replacement or a rollback, no list of commits leads from there to here.
  const descends = newer.length > 0 || latest.current?.['snapshot-id'] === from;
  const sameIds = (['table-uuid', 'current-schema-id', 'default-spec-id'] as const).every(
    (key) => base.metadata[key] === latest.metadata[key],
  );
  if (!descends || !sameIds) {
    const version = latest.current?.['snapshot-id'] ?? 0;
    return [{ version, definition: layout.definition, changesRows: false, added: () => [], removedPaths: [] }];
  }
  const scanner = new Scanner(latest, layout);
  return filesMatter ? mapReading(newer.reverse(), (snapshot) => rivalOf(latest, scanner, snapshot)) : [];
}
