/** URLs as java.net.URI reads them, which is RFC 2396 and not the WHATWG standard, and HTML form encoding. */
import { CANNOT_DECODE_URL, INVALID_URL } from '../conditions.js';
import { fail } from '../error.js';
import { remembering } from '../remember.js';
import { decodeUtf8 } from '../utf8.js';
import { decodeText, encodeText } from './charsets.js';
import { compileJavaRegex } from './regex/compile.js';
import { newSpan, type Span } from './spans.js';

/** A test for unreserved characters, escapes, visible non-ASCII characters, and the given marks. */
function madeOf(marks: string): (text: string | undefined) => boolean {
  let foreign: RegExp | undefined;
  return (text) => {
    foreign ??= new RegExp(`%(?![\\da-fA-F]{2})|(?![\\w%!~*'().${marks}-])[\\0-\\x9f\\p{Z}]`, 'u');
    return text === undefined || !foreign.test(text);
  };
}

const isFreeText = /* @__PURE__ */ madeOf(';/?:@&=+$,[\\]');
const isUser = /* @__PURE__ */ madeOf(';:&=+$,');
const isRegistry = /* @__PURE__ */ madeOf('$,;:@&=+');
const isPath = /* @__PURE__ */ madeOf(':@&=+$,;/');

function isIpv4(host: string): boolean {
  return /^\d+(\.\d+){3}$/.test(host) && host.split('.').every((part) => Number(part) <= 255);
}

function isHost(host: string): boolean {
  if (host.startsWith('[')) return URL.canParse(`http://${host.replace(/%[\w.]+\]$/, ']')}/`);
  // Of several labels, the last begins with a letter.
  const isNamed = /^[a-z\d][a-z\d.-]*$/i.test(host) && !/-$|-\.|\.[.-]|\.\d[^.]*\.?$/.test(host);
  return isNamed || isIpv4(host);
}

type UrlParts = Readonly<Record<string, string | undefined>>;

/** An authority that is no user, host and port may still be the name of a registry. */
function readAuthority(authority: string): UrlParts | null {
  const [, user, host, port = ''] = /^(?:([^@]*)@)?(\[[^\]]*\]|[^:]*)(?::(\d*))?$/.exec(authority) ?? [];
  if (host !== undefined && isHost(host) && isUser(user) && Number(port) < 2 ** 31) {
    return { AUTHORITY: authority, USERINFO: user, HOST: host };
  }
  return isRegistry(authority) ? { AUTHORITY: authority } : null;
}

function readUrl(url: string): UrlParts | null {
  const [, scheme, rest, fragment] = /^(?:([^:/?#]*):)?([^#]*)(?:#(.*))?$/s.exec(url) as RegExpExecArray;
  if ((scheme !== undefined && !/^[a-z][a-z\d+.-]*$/i.test(scheme)) || !isFreeText(fragment)) return null;
  if (scheme !== undefined && !rest.startsWith('/'))
    return rest !== '' && isFreeText(rest) ? { PROTOCOL: scheme, REF: fragment } : null;
  const [, authority, path, query] = /^(?:\/\/([^/?]*))?([^?]*)(?:\?(.*))?$/s.exec(rest) as RegExpExecArray;
  const server: UrlParts | null = authority ? readAuthority(authority) : {};
  const endsTooSoon = rest === '//' && fragment === undefined;
  if (!server || endsTooSoon || !isPath(path) || !isFreeText(query)) return null;
  const { AUTHORITY, USERINFO, HOST } = server;
  const FILE = query === undefined ? path : `${path}?${query}`;
  return { PROTOCOL: scheme, REF: fragment, AUTHORITY, USERINFO, HOST, PATH: path, QUERY: query, FILE };
}

/** As in Spark, the key is a regular expression. */
const keyRegex = /* @__PURE__ */ remembering((key: string) => compileJavaRegex(`(&|^)${key}=([^&]*)`));

export function urlPart(strict: boolean, url: string, part: string, key?: string): string | null {
  if (key !== undefined && part !== 'QUERY') return null;
  const parts = readUrl(url);
  if (!parts) return strict ? fail(INVALID_URL, `'${url}' is not a valid URL.`) : null;
  const value = Object.hasOwn(parts, part) ? parts[part] : undefined;
  if (key === undefined || value === undefined) return value ?? null;
  const regex = keyRegex(key);
  return regex.find(value, 0)?.[regex.groupIndex(2)] ?? null;
}

const SPACE = 0x20;
const PERCENT = 0x25;
const PLUS = 0x2b;
const HEX_DIGITS = '0123456789ABCDEF';
const IS_KEPT = /* @__PURE__ */ Uint8Array.from(
  { length: 256 },
  (_, byte) => +/[\w .*-]/.test(String.fromCharCode(byte)),
);

/** As Java's URLEncoder. */
export function formEncode(bytes: Uint8Array, start: number, end: number): Span {
  let size = 0;
  for (let at = start; at < end; at++) size += 3 - 2 * IS_KEPT[bytes[at]];
  const result = newSpan(size);
  const { buffer } = result;
  for (let at = start, to = result.start; at < end; at++) {
    const byte = bytes[at];
    buffer[to++] = byte === SPACE ? PLUS : IS_KEPT[byte] ? byte : PERCENT;
    if (IS_KEPT[byte]) continue;
    buffer[to++] = HEX_DIGITS.charCodeAt(byte >> 4);
    buffer[to++] = HEX_DIGITS.charCodeAt(byte & 15);
  }
  return result;
}

/** Negative for a byte that is no hexadecimal digit. */
function nibbleOf(byte: number): number {
  const letter = byte | 0x20;
  return byte >= 0x30 && byte <= 0x39 ? byte - 0x30 : letter >= 0x61 && letter <= 0x66 ? letter - 0x57 : -1;
}

/** Java replaces an encoded surrogate by one U+FFFD, where the standard decoder gives one for each byte. */
function decodeAsJava(bytes: Uint8Array): string {
  const marked = decodeText(bytes, 'iso-8859-1').replace(/\xed[\xa0-\xbf][\x80-\xbf]?/g, '\xff');
  return decodeUtf8(encodeText(marked, 'iso-8859-1'));
}

export function tryFormDecode(bytes: Uint8Array, start: number, end: number): string | null {
  const { buffer, start: first } = newSpan(end - start);
  let to = first;
  for (let at = start; at < end; at++) {
    let byte = bytes[at] === PLUS ? SPACE : bytes[at];
    if (byte === PERCENT) byte = at + 2 < end ? (nibbleOf(bytes[++at]) << 4) | nibbleOf(bytes[++at]) : -1;
    if (byte < 0) return null;
    buffer[to++] = byte;
  }
  const text = decodeUtf8(buffer, first, to);
  return text.includes('\ufffd') ? decodeAsJava(buffer.subarray(first, to)) : text;
}

export function formDecode(bytes: Uint8Array, start: number, end: number): string {
  return (
    tryFormDecode(bytes, start, end) ??
    fail(CANNOT_DECODE_URL, `'${decodeUtf8(bytes, start, end)}' has a % that two hexadecimal digits do not follow.`)
  );
}
