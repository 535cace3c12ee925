/** Runs a build again whenever one of its files changes. */
import { statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

const POLL_MILLISECONDS = 200;

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.ino}:${stats?.size}:${stats?.mtimeMs}`;
}

function stampsOf(files: () => readonly string[]): string {
  try {
    return JSON.stringify(files().map((path) => [path, stampOf(path)]));
  } catch (error) {
    // The build will report it. A different failure is a change too.
    return String(error);
  }
}

/**
 * Polls, because file events miss too much: an editor that saves by renaming, a folder that a checkout replaces, a
 * mounted volume. A few hundred pipelines take about a millisecond to look at.
 */
export async function watch(files: () => readonly string[], build: () => Promise<unknown>): Promise<never> {
  for (let built: string | undefined; ; await setTimeout(POLL_MILLISECONDS)) {
    const stamps = stampsOf(files);
    if (stamps === built) continue;
    built = stamps;
    await build();
  }
}
