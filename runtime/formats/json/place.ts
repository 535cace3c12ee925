import { encodeUtf8 } from '../../values/utf8.js';
import type { At, Region } from '../assembly/heap.js';
import type { SpannedText } from '../text/spanned-text.js';

/** Both are in the order of assembly/json.ts, which describes them. */
const KINDS = ['onlyNull', 'skipped', 'text', 'token', 'struct', 'array', 'map'] as const;
// biome-ignore format: a list reads better in rows
const WORDS = [
  'kind', 'spans', 'rule', 'name', 'nameLength', 'slots', 'slotBits', 'skipsOtherKeys',
  'key', 'element', 'entries', 'capacity', 'first', 'next',
] as const;

export type PlaceKind = (typeof KINDS)[number];
type Word = (typeof WORDS)[number];

/** What the splitter expects at one place of the records. */
export class Place {
  readonly at: At;
  readonly members = new Map<string, Place>();
  private readonly listed: At[] = [];
  private slots: Region | undefined;

  constructor(
    private readonly text: SpannedText,
    kind: PlaceKind,
  ) {
    this.at = text.heap.region().append(new Int32Array(WORDS.length));
    this.expect(kind);
  }

  get(word: Word): number {
    return this.text.heap.words[this.at / 4 + WORDS.indexOf(word)];
  }

  set(word: Word, value: number): void {
    this.text.heap.words[this.at / 4 + WORDS.indexOf(word)] = value;
  }

  expect(kind: PlaceKind): void {
    this.set('kind', KINDS.indexOf(kind));
    if (kind === 'struct' && !this.slots) this.makeSlots(3);
  }

  addMember(key: string, member: Place): Place {
    const { heap } = this.text;
    this.members.set(key, member);
    // Half of a surrogate pair has no UTF-8 form, and the splitter gives such a key up.
    if (/\p{Cs}/u.test(key)) return member;
    const name = encodeUtf8(key);
    member.set('name', heap.region().append(name));
    member.set('nameLength', name.length);
    this.listed.push(member.at);
    const bits = this.get('slotBits');
    // Mostly empty slots keep the search for a key short.
    if (this.listed.length * 4 > 2 ** bits) this.makeSlots(bits + 2);
    else heap.loops.addMember(this.at, member.at);
    return member;
  }

  /** Splits records of this shape that start before this index of the window, until one is unusual, and counts them. */
  split(masked: boolean, stop: number, maxRows: number): number {
    const { text } = this;
    const starts = text.beginRun(maxRows);
    const { heap, origin, spare, window } = text;
    const from = origin + window.at;
    return heap.loops.splitJson(this.at, masked, from, origin + stop, spare, maxRows, window.base - origin, starts);
  }

  private makeSlots(bits: number): void {
    const { heap } = this.text;
    this.slots ??= heap.region();
    this.set('slots', this.slots.clear().append(new Int32Array(2 ** bits)));
    this.set('slotBits', bits);
    for (const member of this.listed) heap.loops.addMember(this.at, member);
  }
}
