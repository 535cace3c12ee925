/** What `partex run`, `partex sql` and `node BUNDLE` share. */
export { addRunFlags, type RunFlags, readPairs, readRunFlags, UsageError } from './flags.js';
export { Runner } from './runner.js';
