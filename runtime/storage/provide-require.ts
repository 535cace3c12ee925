/**
 * Some of our libraries are CommonJS, and load Node's own modules with a `require` that an ES bundle lacks. In the copy
 * of the runtime that bundlers read, build/modules.mjs has each file that uses such a library import this one first.
 */
import { createRequire } from 'node:module';

try {
  require('node:buffer');
} catch {
  globalThis.require ??= createRequire(process.execPath);
}
