/** Making files on local disk durable. */
import { closeSync, fsync, openSync, readFileSync, statfsSync, statSync } from 'node:fs';
import { forEachConcurrently } from './concurrency.js';
import { diskError, hasCode } from './local-errors.js';
import { parentOf } from './paths.js';

/** Syncs that wait together share one commit of the file system's journal. */
const CONCURRENT_SYNCS = 16;

/** From here on, starting a process is cheaper than a flush of the device for each file. */
const MANY_FILES = 200;
/** The most unwritten data of other programs that we are willing to wait for. */
const FOREIGN_DIRTY_BYTES = 128 * 2 ** 20;
/** Ours too: the rest of a file's last page, its folder's page, and the inodes of both. */
const DIRTY_BYTES_PER_FILE = 10 * 1024;
/** ext4, XFS and Btrfs, where syncfs promises as much as an fsync of every file. */
const JOURNALLED = [0xef53, 0x58465342, 0x9123683e];

async function syncOne(path: string): Promise<void> {
  const descriptor = openSync(path, 'r');
  const failure = await new Promise((resolve) => fsync(descriptor, resolve));
  closeSync(descriptor);
  if (failure) throw failure;
}

function syncEach(paths: Iterable<string>, tolerated: readonly string[]): Promise<void> {
  return forEachConcurrently(paths, CONCURRENT_SYNCS, (path) =>
    syncOne(path).catch((error) => {
      if (!hasCode(error, ...tolerated)) throw diskError(error, 'sync', path);
    }),
  );
}

/** A new name is durable once its folder is, and any folder above it may be new as well. */
export function syncFolders(paths: readonly string[]): Promise<void> {
  const folders = new Set<string>();
  for (const path of paths) {
    for (let folder = parentOf(path); !folders.has(folder); folder = parentOf(folder)) folders.add(folder);
  }
  // Some systems cannot sync a folder, and one high above ours may be closed to us.
  return syncEach(folders, ['EACCES', 'EPERM', 'EINVAL', 'EISDIR', 'ENOTSUP', 'EROFS', 'ENOENT']);
}

/** One syncfs call, which Node lacks, through sync(1). False where that would be slower or less safe, or has failed. */
async function syncFileSystem(paths: readonly string[]): Promise<boolean> {
  if (process.platform !== 'linux' || paths.length < MANY_FILES) return false;
  try {
    const [major, minor] = readFileSync('/proc/sys/kernel/osrelease', 'latin1').split('.').map(Number);
    const reportsErrors = major > 5 || (major === 5 && minor >= 8);
    const stats = paths.map((path) => statSync(path));
    const dirty = Number(/^Dirty:\s*(\d+)/m.exec(readFileSync('/proc/meminfo', 'latin1'))?.[1]) * 1024;
    const quick = dirty - stats.reduce((sum, { size }) => sum + size + DIRTY_BYTES_PER_FILE, 0) < FOREIGN_DIRTY_BYTES;
    const together = stats.every(({ dev }) => dev === stats[0].dev) && JOURNALLED.includes(statfsSync(paths[0]).type);
    if (!reportsErrors || !quick || !together) return false;
    const { execFile } = await import('node:child_process');
    return await new Promise((resolve) => execFile('/bin/sync', ['-f', paths[0]], (error) => resolve(!error)));
  } catch {
    return false;
  }
}

export async function syncFiles(paths: readonly string[]): Promise<void> {
  if (await syncFileSystem(paths)) return;
  await syncEach(paths, []);
  await syncFolders(paths);
}
