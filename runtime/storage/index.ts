export { expandPath } from './expand.js';
export { absolutePath, baseName, joinPath, parentOf, pathBelow } from './paths.js';
export { storageFor } from './select.js';
export type { FileInfo, FileSink, Storage } from './storage.js';
