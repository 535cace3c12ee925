/** Tells the loops of assembly/spans.ts how a column's values are spelt. */
import { type Zone, zoneFor } from '../../values/datetime/index.js';
import { type FieldToken, type Token, tokenize } from '../../values/datetime/pattern/tokens.js';
import type { ValueFormat } from '../../values/records/value-parsers.js';
import { type DataType, isDatetime, isNumeric } from '../../values/types.js';
import type { At, Heap } from '../assembly/heap.js';

export interface ValueRule {
  readonly at: At;
  /** Of a value, in bytes. */
  readonly width: number;
  /** If its offset changes, which the loops cannot follow. */
  readonly zone: Zone | undefined;
}

/** The loops' number for each kind of type, the bytes of a value, and the bits of an integer. */
const KINDS: Partial<Record<DataType['kind'], readonly [code: number, width: number, bits?: number]>> = {
  boolean: [0, 4],
  tinyint: [1, 4, 8],
  smallint: [1, 4, 16],
  int: [1, 4, 32],
  bigint: [1, 8, 64],
  decimal: [2, 16],
  float: [3, 8],
  double: [4, 8],
  date: [5, 4],
  timestamp: [6, 8],
  timestamp_ntz: [7, 8],
};

/** From the largest part down. The tokenizer spells a year `u`. */
const LETTERS = 'uMdHmsS';

const isField = (token: Token | undefined): token is FieldToken => token?.kind === 'field';

/** The usual patterns are numbers with plain marks between them, and perhaps an offset. */
function isUsualPattern(pattern: readonly Token[], hasTime: boolean): boolean {
  const last = pattern.at(-1);
  const tokens = hasTime && isField(last) && last.letter === 'X' && last.count === 3 ? pattern.slice(0, -1) : pattern;
  const letters = tokens.filter(isField).map(({ letter }) => letter);
  const complete = [...LETTERS.slice(0, Math.max(3, hasTime ? letters.length : 3))];
  if (letters.toSorted().join() !== complete.sort().join()) return false;
  return tokens.every((token, index) => {
    if (!isField(token)) return token.kind === 'text' && /^[ ./:TZ_-]+$/.test(token.text);
    const { letter, count } = token;
    // Where a part of any width touches another, Java shares the digits out by rules of its own.
    const standsAlone = !isField(tokens[index - 1]) && !isField(tokens[index + 1]);
    if (letter === 'u') return count === 4;
    return letter === 'S' ? count <= 6 && standsAlone : count === 2 || (count === 1 && standsAlone);
  });
}

/** As assembly/moments.ts reads it. */
function stepsOf(token: Token): string {
  if (token.kind === 'text') return token.text.replace(/./g, "'$&");
  const { letter, count } = token as FieldToken;
  return letter + String.fromCharCode(count === 1 && letter !== 'S' ? 0 : count);
}

export interface Spelling {
  /** Dates and times are in quotes. */
  readonly isJson?: boolean;
  readonly refusesLeadingZeros?: boolean;
}

/** Undefined if only the general parser knows the type or its pattern. */
export function valueRule(heap: Heap, type: DataType, format: ValueFormat, spelling: Spelling): ValueRule | undefined {
  const kind = KINDS[type.kind];
  if (!kind) return undefined;
  const [code, width, bits = 0] = kind;
  const { dateFormat: date, timestampFormat: timestamp, timestampNTZFormat: timestamp_ntz } = format;
  const patterns: Partial<Record<DataType['kind'], string>> = { date, timestamp, timestamp_ntz };
  const pattern = patterns[type.kind];
  const tokens = pattern === undefined ? undefined : tokenize(pattern, 'parse');
  if (tokens && !isUsualPattern(tokens, type.kind !== 'date')) return undefined;
  const zone = type.kind === 'timestamp' ? zoneFor(format.timeZone) : undefined;
  const words = Int32Array.of(
    code,
    width,
    type.kind === 'decimal' ? type.precision : bits,
    type.kind === 'decimal' ? type.scale : 0,
    zone?.fixedOffset ?? 0,
    tokens ? heap.region().append(Buffer.from(`${tokens.map(stepsOf).join('')}\0`)) : 0,
    Number(spelling.isJson === true && isDatetime(type)),
    Number(spelling.refusesLeadingZeros === true && isNumeric(type)),
  );
  return { at: heap.region().append(words), width, zone: zone?.fixedOffset === null ? zone : undefined };
}
