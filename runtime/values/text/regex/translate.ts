/** Java's regular expressions as JavaScript's. What would match differently is refused. */
import { characterSource, readClass, readEscape, shorthandItems } from './classes.js';
import { PatternReader } from './reader.js';

interface Piece {
  readonly source: string;
  readonly mayBeEmpty: boolean;
  /** It can match nothing although it could match something, as `a??` and `(|a)` do. */
  readonly prefersEmpty?: boolean;
  /** Java's numbers of the groups in it, and of those among them that every match sets. */
  readonly groups: readonly number[];
  readonly certain: readonly number[];
}

export interface Translation {
  /** Java's group n is named gn. */
  readonly source: string;
  readonly groupCount: number;
  readonly names: ReadonlyMap<string, number>;
  /** Groups whose text can differ, as JavaScript forgets captures at each repetition. The match itself is the same. */
  readonly unstable: ReadonlySet<number>;
}

const MAX_NESTING = 200;
const consuming = (source: string): Piece => ({ source, mayBeEmpty: false, groups: [], certain: [] });
const assertion = (source: string): Piece => ({ source, mayBeEmpty: true, groups: [], certain: [] });

class Translator {
  readonly names = new Map<string, number>();
  readonly unstable = new Set<number>();
  groupCount = 0;
  private atomicCount = 0;
  private depth = 0;
  private behind = false;
  /** The groups that are sure to have matched here. A reference to any other fails in Java but matches in JavaScript. */
  private settled: readonly number[] = [];

  constructor(private readonly reader: PatternReader) {}

  alternatives(): Piece {
    const { settled } = this;
    const branches: Piece[] = [];
    do {
      this.settled = settled;
      branches.push(this.sequence());
    } while (this.reader.skip('|'));
    this.settled = settled;
    if (branches.length === 1) return branches[0];
    return {
      source: branches.map(({ source }) => source).join('|'),
      mayBeEmpty: branches.some(({ mayBeEmpty }) => mayBeEmpty),
      prefersEmpty: branches.some(
        (branch, index) => branch.prefersEmpty || (branch.mayBeEmpty && index < branches.length - 1),
      ),
      groups: branches.flatMap(({ groups }) => groups),
      certain: [],
    };
  }

  private sequence(): Piece {
    const pieces: Piece[] = [];
    while (!['', '|', ')'].includes(this.reader.peek())) {
      const piece = this.quantified(this.atom());
      if (piece.certain.length > 0) this.settled = [...this.settled, ...piece.certain];
      pieces.push(piece);
    }
    const mayBeEmpty = pieces.every((piece) => piece.mayBeEmpty);
    return {
      source: pieces.map(({ source }) => source).join(''),
      mayBeEmpty,
      prefersEmpty: mayBeEmpty && pieces.some((piece) => piece.prefersEmpty),
      groups: pieces.flatMap(({ groups }) => groups),
      certain: pieces.flatMap(({ certain }) => certain),
    };
  }

  private quantified(piece: Piece): Piece {
    const { reader } = this;
    if (!/^[?*+{]$/.test(reader.peek())) return piece;
    const [quantifier, least, comma, most] =
      reader.take(/[?*+]|\{(\d+)(,(\d*))?\}/y) ?? reader.invalid('a { starts no repetition');
    const min = least ? Number(least) : Number(quantifier === '+');
    const max = quantifier === '?' ? 1 : least && !comma ? min : most ? Number(most) : Number.POSITIVE_INFINITY;
    if (max < min) reader.invalid('a repetition is out of order');
    const lazy = reader.skip('?');
    if (piece.prefersEmpty && max > min) reader.refuse('a repetition of something that prefers to match nothing');
    for (const group of max > 1 ? piece.groups : []) {
      if (piece.mayBeEmpty || !piece.certain.includes(group)) this.unstable.add(group);
    }
    const source = `(?:${piece.source})${quantifier}${lazy ? '?' : ''}`;
    return {
      source: !lazy && reader.skip('+') ? this.atomic(source) : source,
      mayBeEmpty: piece.mayBeEmpty || min === 0,
      prefersEmpty: piece.prefersEmpty || (lazy && min === 0),
      groups: piece.groups,
      certain: min > 0 ? piece.certain : [],
    };
  }

  /** A lookahead is never re-entered, so matching its capture again gives nothing back. */
  private atomic(source: string): string {
    if (this.behind) this.reader.refuse('an atomic group in a lookbehind');
    const name = `a${this.atomicCount++}`;
    return `(?=(?<${name}>${source}))\\k<${name}>`;
  }

  private atom(): Piece {
    const { reader } = this;
    const breaks = reader.has('d') ? '\\n' : '\\n\\r\\x85\\u2028\\u2029';
    const withinCrLf = reader.has('d') ? '' : '(?!(?<=\\r)\\n)';
    const finalBreak = `(?=(?:${reader.has('d') ? '' : '\\r\\n|'}[${breaks}])?$)${withinCrLf}`;
    if (reader.peek() === '{') return assertion('');
    const character = reader.next();
    switch (character) {
      case '(':
        return this.group();
      case '[':
        return consuming(readClass(reader));
      case '.':
        return consuming(reader.has('s') ? '[^]' : `[^${breaks}]`);
      case '^':
        return assertion(reader.has('m') ? `(?<![^${breaks}])${withinCrLf}(?!$)` : '^');
      case '$':
        return assertion(reader.has('m') ? `(?![^${breaks}])${withinCrLf}` : finalBreak);
      case '\\':
        return reader.take(/Z/y) ? assertion(finalBreak) : this.escape(reader.next());
      default:
        if ('?*+'.includes(character)) reader.invalid(`${character} has nothing to repeat`);
        return consuming(characterSource(reader, character.codePointAt(0) as number));
    }
  }

  private escape(letter: string): Piece {
    const { reader } = this;
    if (letter === 'A' || letter === 'z') return assertion(letter === 'A' ? '^' : '$');
    if (letter === 'R') return consuming('(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])');
    if (letter === 'G' || letter === 'X' || (letter === 'b' && reader.take(/\{g\}/y))) reader.refuse(`\\${letter}`);
    if (letter === 'b' || letter === 'B') {
      const word = `[${shorthandItems(reader, 'w')}]`;
      const boundary = `(?<=${word})(?!${word})|(?<!${word})(?=${word})`;
      return assertion(reader.has('U') ? `(?${letter === 'b' ? '=' : '!'}${boundary})` : `\\${letter}`);
    }
    if (letter === 'k' || /[1-9]/.test(letter)) return this.reference(letter);
    const escaped = readEscape(reader, letter);
    return consuming(typeof escaped === 'string' ? escaped : characterSource(reader, escaped));
  }

  private reference(letter: string): Piece {
    const { reader } = this;
    let group =
      letter === 'k'
        ? (this.names.get(reader.take(/<(\w+)>/y)?.[1] ?? '') ?? reader.invalid('\\k names no group'))
        : Number(letter);
    while (letter !== 'k' && /\d/.test(reader.peek()) && group * 10 + Number(reader.peek()) <= this.groupCount) {
      group = group * 10 + Number(reader.next());
    }
    if (reader.has('i')) reader.refuse('a back reference without regard to case');
    if (!this.settled.includes(group) || this.unstable.has(group) || this.behind)
      reader.refuse('a reference to a group that may not have matched');
    return assertion(`\\k<g${group}>`);
  }

  /** False if the group ends with its flags, which then hold for the rest of the enclosing one. */
  private readFlags(): boolean {
    const { reader } = this;
    const [, on, off = '', end] =
      reader.take(/([idmsuxU]*)(?:-([idmsuxU]*))?([:)])/y) ?? reader.invalid('a (? starts no known group');
    const implied = (flags: string): string => flags.replace('U', 'Uu');
    reader.flags = [...(reader.flags + implied(on))].filter((flag) => !implied(off).includes(flag)).join('');
    return end === ':';
  }

  private group(): Piece {
    const { reader, behind } = this;
    const { flags } = reader;
    const [, kind, name] = reader.take(/\?(<?[=!]|>)|\?<([a-z][a-z\d]*)>/iy) ?? [];
    const plain = !kind && !name && reader.take(/\?/y) !== null;
    if (plain && !this.readFlags()) return /^[?*+]$/.test(reader.peek()) ? this.atom() : assertion('');
    const group = kind || plain ? undefined : ++this.groupCount;
    if (name && this.names.has(name)) reader.invalid(`two groups are named ${name}`);
    if (name && group) this.names.set(name, group);

    if (++this.depth > MAX_NESTING) reader.refuse(`more than ${MAX_NESTING} nested groups`);
    this.behind ||= kind?.startsWith('<') ?? false;
    const body = this.alternatives();
    // JavaScript matches a lookbehind from its end, so captures in it can fall elsewhere.
    if (this.behind) for (const inner of body.groups) this.unstable.add(inner);
    if (!reader.skip(')')) reader.invalid('a ( is not closed');
    this.depth--;
    this.behind = behind;
    reader.flags = flags;

    if (group)
      return {
        ...body,
        source: `(?<g${group}>${body.source})`,
        groups: [group, ...body.groups],
        certain: [group, ...body.certain],
      };
    if (plain || kind === '>') return { ...body, source: plain ? `(?:${body.source})` : this.atomic(body.source) };
    return {
      source: `(?${kind}${body.source})`,
      mayBeEmpty: true,
      groups: body.groups,
      certain: kind.endsWith('=') ? body.certain : [],
    };
  }
}

export function translateRegex(pattern: string): Translation {
  const reader = new PatternReader(pattern);
  const translator = new Translator(reader);
  const { source } = translator.alternatives();
  if (reader.peek() !== '') reader.invalid('a ) closes nothing');
  const { groupCount, names, unstable } = translator;
  return { source, groupCount, names, unstable };
}
