export * from './mersenne.js';
export * from './xorshift.js';
