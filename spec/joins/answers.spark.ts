import { test } from 'uvu';
import { comparable } from '../queries/suites.js';
import { testRandom, testRecorded } from './oracle.js';
import { QUERIES, VIEWS } from './queries.js';
import { randomQuery } from './random.js';
import { ANSWERS_FILE, WAYS } from './support.js';

const oracle = { views: VIEWS, comparable };
testRecorded(oracle, { queries: QUERIES, file: ANSWERS_FILE, every: 10 });
testRandom(oracle, { title: 'joins and subqueries', query: randomQuery, ways: WAYS, runs: 100 });

test.run();
