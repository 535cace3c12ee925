import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { flatten } from './write.mjs';

export const caseKey = ({ sql, ansi = true, zone = 'UTC' }) => JSON.stringify([sql, ansi, zone]);

export const answersPath = (name) => `spec/conformance/answers/${name}.jsonl`;

export const caseFiles = () => readdirSync('spec/conformance/cases').map((file) => file.replace(/\.mjs$/, ''));

export async function readCases(name) {
  const { default: cases } = await import(pathToFileURL(resolve(`spec/conformance/cases/${name}.mjs`)).href);
  return [...new Map(flatten(cases).map((each) => [caseKey(each), each])).values()];
}

export function readAnswers(name) {
  const lines = readFileSync(answersPath(name), 'utf8').split('\n').filter(Boolean);
  return new Map(lines.map((line) => JSON.parse(line)).map((answer) => [caseKey(answer), answer]));
}
