import { test } from 'uvu';
import { testRandom, testRecorded } from '../joins/oracle.js';
import { QUERIES, VIEWS } from './queries.js';
import { randomQuery } from './random.js';
import { ANSWERS_FILE, comparable, WAYS } from './support.js';

const oracle = { views: VIEWS, comparable };
testRecorded(oracle, { queries: QUERIES, file: ANSWERS_FILE, every: 15 });
testRandom(oracle, { title: 'windows', query: randomQuery, ways: WAYS, runs: 40 });

test.run();
