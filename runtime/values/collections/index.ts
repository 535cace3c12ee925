export * from './arrays.js';
export * from './equality.js';
export * from './maps.js';
export * from './sets.js';
export * from './size.js';
