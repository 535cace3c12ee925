// Lets a test act just before each call that changes the disk, with no help from the product.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const CALLS = ['openSync', 'writevSync', 'writeSync', 'mkdirSync', 'linkSync', 'renameSync', 'unlinkSync', 'rmdirSync'];

/** `before` gets the call's name, and may throw or use the disk itself. Returns a function that undoes the watch. */
export function watchDisk(before) {
  const originals = Object.fromEntries(CALLS.map((name) => [name, fs[name]]));
  let inside = false;
  for (const name of CALLS) {
    fs[name] = (...args) => {
      if (!inside && (name !== 'openSync' || args[1] === 'wx')) {
        inside = true;
        try {
          before(name);
        } finally {
          inside = false;
        }
      }
      return originals[name](...args);
    };
  }
  syncBuiltinESMExports();
  return () => {
    Object.assign(fs, originals);
    syncBuiltinESMExports();
  };
}
