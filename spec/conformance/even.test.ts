import { replay } from './replay.js';

replay(0);
