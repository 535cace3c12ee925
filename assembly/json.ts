/**
 * Finds the values of JSON records, as spans. It takes standard JSON alone, and checks the syntax of what it passes over, so
 * that a fault is found whichever columns a query reads. Each function gives where its part ends, or 0 to give the record up.
 */
import { headOf, item, setItem } from './memory';
import { digitsEnd, isDigit } from './numerals';
import { isLineBreak, isValue, NULL, setSpan, UNCONVERTED } from './spans';

const QUOTE = 34;
const COMMA = 44;
const COLON = 58;
const OPEN_BRACKET = 91;
const BACKSLASH = 92;
const OPEN_BRACE = 123;
/** From an opening bracket or brace to its closing one. */
const TO_CLOSE = 2;

/** How deep a value that is passed over may be. */
const MAX_DEPTH = 64;

enum Kind {
  OnlyNull,
  Skipped,
  /** Its span is a string's content. */
  Text,
  /** Its span is the value as it is written. */
  Token,
  Struct,
  Array,
  Map,
}

/** What is expected at one place of the records. runtime/formats/json/place.ts writes it. */
@unmanaged
class Place {
  kind: Kind;
  /** All null before a run. The length of an array's or a map's is its number of entries. 0 if values are only checked. */
  spans: usize;
  /** What a token is checked by. */
  rule: usize;
  /** Its key in a struct. */
  name: usize;
  nameLength: i32;
  /** A struct's members, as a hash table. */
  slots: usize;
  slotBits: i32;
  /** Whether a struct may have other keys. If it has a `key`, they are listed as that one's entries. */
  skipsOtherKeys: i32;
  /** The parts of an array or a map, how many entries they hold, and how many they can. */
  key: Place;
  element: Place;
  entries: i32;
  capacity: i32;
  /** The member that came first in this struct last time, and the one that followed this member. */
  first: usize;
  next: usize;
}

// These last for one call of splitJson.
/** A bit for each byte that is white space. */
let spaces: u64 = 0;
/** How far beyond its text a string may be written without its escapes. */
let spare: usize = 0;
/** What readString found. The length is UNCONVERTED if it has half of a surrogate pair. */
let stringStart: usize = 0;
let stringLength: i32 = 0;

function byteAt(at: usize): i32 {
  return load<u8>(at);
}

function skipSpace(start: usize): usize {
  let at = start;
  while (byteAt(at) <= 32 && (spaces >> u64(byteAt(at))) & 1) at++;
  return at;
}

/** Most records have no space or a single one, which takes no call. */
function afterSpace(at: usize): usize {
  if (byteAt(at) > 32) return at;
  if (byteAt(at) === 32) if (byteAt(at + 1) > 32) return at + 1;
  return skipSpace(at);
}

/** A bit for each of 16 bytes that is a quote, a backslash or a control character. */
function specialsAt(at: usize): i32 {
  const bytes = v128.load(at);
  const marks = v128.or(i8x16.eq(bytes, i8x16.splat(i8(QUOTE))), i8x16.eq(bytes, i8x16.splat(i8(BACKSLASH))));
  return i8x16.bitmask(v128.or(marks, i8x16.le_u(bytes, i8x16.splat(31))));
}

function nextSpecial(start: usize): usize {
  let at = start;
  while (inline.always(specialsAt(at)) === 0) at += 16;
  return at + ctz(inline.always(specialsAt(at)));
}

/** The UTF-16 unit that the escape here stands for, or a negative number. */
function escapedUnit(at: usize): i32 {
  const letter = byteAt(at + 1);
  if (letter === QUOTE || letter === BACKSLASH || letter === 47) return letter;
  if (letter !== 117)
    return letter === 110
      ? 10
      : letter === 116
        ? 9
        : letter === 114
          ? 13
          : letter === 98
            ? 8
            : letter === 102
              ? 12
              : -1;
  let unit = 0;
  for (let index = 2; index < 6; index++) {
    const byte = byteAt(at + index);
    unit = (unit << 4) | (isDigit(byte) ? byte - 48 : u32((byte | 32) - 97) < 6 ? (byte | 32) - 87 : -1);
  }
  return unit;
}

function writeUtf8(target: usize, point: i32): usize {
  const more = i32(point >= 0x80) + i32(point >= 0x800) + i32(point >= 0x10000);
  store<u8>(target, more === 0 ? point : (0xff80 >> more) | (point >> (6 * more)));
  for (let index = 1; index <= more; index++) store<u8>(target + index, 0x80 | ((point >> (6 * (more - index))) & 63));
  return target + more + 1;
}

function readEscapedString(start: usize): usize {
  let isWellFormed = true;
  let to = start + spare;
  let at = start;
  while (true) {
    const special = nextSpecial(at);
    for (let done: usize = 0; at + done < special; done += 16) v128.store(to + done, v128.load(at + done));
    to += special - at;
    at = special;
    if (byteAt(at) === QUOTE) break;
    let point = byteAt(at) === BACKSLASH ? escapedUnit(at) : -1;
    if (point < 0) return 0;
    at += byteAt(at + 1) === 117 ? 6 : 2;
    if (point >> 10 === 0x36 && byteAt(at) === BACKSLASH && escapedUnit(at) >> 10 === 0x37) {
      point = 0x10000 + ((point & 0x3ff) << 10) + (escapedUnit(at) & 0x3ff);
      at += 6;
    } else if (point >> 11 === 0x1b) isWellFormed = false;
    to = writeUtf8(to, point);
  }
  stringStart = start + spare;
  stringLength = isWellFormed ? i32(to - stringStart) : UNCONVERTED;
  return at + 1;
}

/** From the opening quote. */
function readString(quote: usize): usize {
  const specials = inline.always(specialsAt(quote + 1)) | (inline.always(specialsAt(quote + 17)) << 16);
  const end = specials !== 0 ? quote + 1 + ctz(specials) : nextSpecial(quote + 33);
  stringStart = quote + 1;
  stringLength = i32(end - quote) - 1;
  return byteAt(end) === QUOTE ? end + 1 : readEscapedString(quote + 1);
}

function afterDigits(at: usize): usize {
  return isDigit(byteAt(at)) ? inline.always(digitsEnd(at)) : 0;
}

function skipNumber(start: usize): usize {
  const first = start + i32(byteAt(start) === 45);
  let at = inline.always(afterDigits(first));
  if (at === 0 || i32(byteAt(first) === 48) & i32(at > first + 1)) return 0;
  if (byteAt(at) === 46) at = afterDigits(at + 1);
  if (at === 0 || (byteAt(at) | 32) !== 101) return at;
  return afterDigits(at + 1 + i32(byteAt(at + 1) === 43 || byteAt(at + 1) === 45));
}

function isNull(at: usize): bool {
  return load<u32>(at) === 0x6c6c756e;
}

/** From the end of a key to its value. */
function afterColon(keyEnd: usize): usize {
  if (keyEnd === 0) return 0;
  const colon = inline.always(afterSpace(keyEnd));
  return byteAt(colon) === COLON ? inline.always(afterSpace(colon + 1)) : 0;
}

/** From the start of a key, which becomes the string that was found, to its value. */
function readKey(at: usize): usize {
  if (byteAt(at) !== QUOTE) return 0;
  const end = inline.always(readString(at));
  return inline.always(afterColon(end));
}

function skipNested(start: usize, depth: i32): usize {
  const open = byteAt(start);
  if (depth === MAX_DEPTH) return 0;
  let at = inline.always(afterSpace(start + 1));
  if (byteAt(at) === open + TO_CLOSE) return at + 1;
  while (true) {
    if (open === OPEN_BRACE) at = inline.always(readKey(at));
    if (at !== 0) at = inline.always(skipValue(at, depth + 1));
    if (at === 0) return 0;
    at = inline.always(afterSpace(at));
    if (byteAt(at) !== COMMA) return byteAt(at) === open + TO_CLOSE ? at + 1 : 0;
    at = inline.always(afterSpace(at + 1));
  }
}

function skipValue(at: usize, depth: i32): usize {
  const first = byteAt(at);
  if (first === QUOTE) return inline.always(readString(at));
  if (first <= 57) return inline.always(skipNumber(at));
  if (first === OPEN_BRACE || first === OPEN_BRACKET) return skipNested(at, depth);
  if (isNull(at) || load<u32>(at) === 0x65757274) return at + 4;
  return first === 102 && load<u32>(at, 1) === 0x65736c61 ? at + 5 : 0;
}

/** The slot of a struct's member with this name, or the free one that it would take. */
function slotOf(struct: Place, name: usize, length: i32): usize {
  const head = headOf(name, length);
  const tail = select<u64>(load<u64>(name + length - 8), 0, length > 8);
  const bits = struct.slotBits;
  let slot = i32(((head + rotl<u64>(tail, 29) + length) * 0x9e3779b97f4a7c15) >> u64(64 - bits));
  for (; ; slot = (slot + 1) & ((1 << bits) - 1)) {
    const member = changetype<Place>(item(struct.slots, slot));
    if (changetype<usize>(member) === 0) break;
    if (member.nameLength !== length || headOf(member.name, length) !== head) continue;
    let same = 8;
    while (same < length && headOf(member.name + same, length - same) === headOf(name + same, length - same)) same += 8;
    if (same >= length) break;
  }
  return struct.slots + usize(slot) * 4;
}

export function addMember(struct: Place, member: Place): void {
  setItem(slotOf(struct, member.name, member.nameLength), 0, changetype<i32>(member));
}

/** Whether the member's key and a colon stand here. */
function isKeyAt(member: Place, at: usize): bool {
  if (byteAt(at) !== QUOTE) return false;
  const low = i8x16.bitmask(i8x16.ne(v128.load(at, 1), v128.load(member.name)));
  const high = i8x16.bitmask(i8x16.ne(v128.load(at, 17), v128.load(member.name, 16)));
  if (ctz(low | (high << 16)) < member.nameLength) return false;
  return load<u16>(at + member.nameLength, 1) === (COLON << 8) + QUOTE;
}

/** The member that the key which was just read names, or 0. It becomes the guess, unless it was written with an escape. */
function findMember(struct: Place, key: usize, guess: usize): usize {
  const member = load<usize>(slotOf(struct, stringStart, stringLength));
  if (member !== 0 && stringStart === key + 1) store<usize>(guess, member);
  return member;
}

/** Passes the value of the key that was just read. */
function skipOther(keys: Place, at: usize): usize {
  if (changetype<usize>(keys) !== 0) {
    if (keys.entries === keys.capacity) return 0;
    setSpan(keys.spans + usize(keys.entries++) * 8, stringStart, stringLength);
  }
  return skipValue(at, 0);
}

function splitMembers(struct: Place, start: usize, row: i32): usize {
  let at = inline.always(afterSpace(start + 1));
  if (byteAt(at) === OPEN_BRACE + TO_CLOSE) return at + 1;
  let guess = changetype<usize>(struct) + offsetof<Place>('first');
  while (true) {
    let member = load<usize>(guess);
    const expected = changetype<Place>(member);
    if (member !== 0 && isKeyAt(expected, at)) {
      const value = at + expected.nameLength + 3;
      at = inline.always(afterSpace(value));
    } else {
      const key = at;
      at = readKey(key);
      if (at === 0 || stringLength === UNCONVERTED) return 0;
      member = findMember(struct, key, guess);
    }
    if (member === 0) at = struct.skipsOtherKeys ? skipOther(struct.key, at) : 0;
    else {
      at = inline.always(splitValue(changetype<Place>(member), at, row));
      guess = member + offsetof<Place>('next');
    }
    if (at === 0) return 0;
    at = inline.always(afterSpace(at));
    if (byteAt(at) !== COMMA) return byteAt(at) === OPEN_BRACE + TO_CLOSE ? at + 1 : 0;
    at = inline.always(afterSpace(at + 1));
  }
}

function splitEntries(place: Place, start: usize): usize {
  const close = byteAt(start) + TO_CLOSE;
  let at = inline.always(afterSpace(start + 1));
  if (byteAt(at) === close) return at + 1;
  while (true) {
    if (place.spans !== 0 && place.entries === place.capacity) return 0;
    const entry = place.entries++;
    if (place.kind === Kind.Map) at = byteAt(at) === QUOTE ? afterColon(splitValue(place.key, at, entry)) : 0;
    if (at !== 0) at = splitValue(place.element, at, entry);
    if (at === 0) return 0;
    at = inline.always(afterSpace(at));
    if (byteAt(at) !== COMMA) return byteAt(at) === close ? at + 1 : 0;
    at = inline.always(afterSpace(at + 1));
  }
}

function splitValue(place: Place, at: usize, row: i32): usize {
  const kind = place.kind;
  const span = place.spans === 0 ? 0 : place.spans + usize(row) * 8;
  // Of a repeated key, the last value that fits counts.
  if (span !== 0) if (load<i32>(span, 4) !== NULL) return 0;
  if (isNull(at)) return at + 4;
  if (kind >= Kind.Struct) {
    if (byteAt(at) !== (kind === Kind.Array ? OPEN_BRACKET : OPEN_BRACE)) return 0;
    const before = place.entries;
    const end = kind === Kind.Struct ? splitMembers(place, at, row) : splitEntries(place, at);
    if (span !== 0) setSpan(span, at, place.entries - before);
    return end;
  }
  const end = inline.always(skipValue(at, 0));
  if (end === 0 || kind === Kind.Skipped) return end;
  if (span === 0) return kind === Kind.Token && isValue(place.rule, at, end, at + spare) ? end : 0;
  if (kind === Kind.Token) setSpan(span, at, i32(end - at));
  else if (byteAt(at) === QUOTE && stringLength !== UNCONVERTED) setSpan(span, stringStart, stringLength);
  else setSpan(span, at, i32(end - at) + UNCONVERTED);
  return end;
}

/** As splitCsv, for lines that each hold one object. `masked` allows the bytes that stand for line breaks inside a record. */
export function splitJson(
  record: Place,
  masked: bool,
  from: usize,
  stop: usize,
  toSpare: usize,
  maxRows: i32,
  origin: f64,
  starts: usize,
): i32 {
  spaces = (u64(1) << 32) | (1 << 9) | (masked ? 3 << 11 : 0);
  spare = toSpare;
  let start = from;
  let row = 0;
  while (start < stop && row < maxRows) {
    if (isLineBreak(byteAt(start))) {
      start++;
      continue;
    }
    const open = inline.always(afterSpace(start));
    const close = byteAt(open) === OPEN_BRACE ? splitMembers(record, open, row) : 0;
    if (close === 0) break;
    const end = inline.always(afterSpace(close));
    if (!isLineBreak(byteAt(end))) break;
    store<f64>(starts + usize(row++) * 8, origin + f64(start));
    start = end + 1;
  }
  store<f64>(starts + usize(row) * 8, origin + f64(start));
  return row;
}
