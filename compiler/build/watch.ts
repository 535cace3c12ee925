/** Runs a build again whenever one of its files changes. */
import { statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

const POLL_MILLISECONDS = 200;

type Stamps = Map<string, { readonly stamp: string; readonly changedAt: number }>;

function stampsOf(files: () => readonly string[]): Stamps {
  try {
    return new Map(
      files().map((path) => {
        const stats = statSync(path, { throwIfNoEntry: false });
        return [path, { stamp: `${stats?.ino}:${stats?.size}:${stats?.mtimeMs}`, changedAt: stats?.ctimeMs ?? 0 }];
      }),
    );
  } catch (error) {
    // The build will report it. A different failure is a change too.
    return new Map([['', { stamp: String(error), changedAt: Number.POSITIVE_INFINITY }]]);
  }
}

function same(left: Stamps, right: Stamps): boolean {
  return left.size === right.size && [...left].every(([path, { stamp }]) => right.get(path)?.stamp === stamp);
}

/**
 * Polls, because file events miss too much: an editor that saves by renaming, a folder that a checkout replaces, a
 * mounted volume. A few hundred pipelines take about a millisecond to look at.
 */
export async function watch(files: () => readonly string[], build: () => Promise<unknown>): Promise<never> {
  for (let built: Stamps | undefined; ; await setTimeout(POLL_MILLISECONDS)) {
    const [started, stamps] = [Date.now(), stampsOf(files)];
    if (built && same(stamps, built)) continue;
    built = stamps;
    await build();
    // An import that this build found is no change, unless it was edited meanwhile.
    for (const [path, file] of stampsOf(files)) if (!built.has(path) && file.changedAt < started) built.set(path, file);
  }
}
