// build.mjs runs this.
import { writeFileSync } from 'node:fs';
import { wrappersSource } from '../../compiler/dataframe/wrappers/emit.js';

writeFileSync('compiler/dataframe/wrappers/registry.generated.ts', wrappersSource());
