export * from './bits.js';
export * from './digests.js';
export * from './murmur3.js';
export * from './xxhash64.js';
