/** Finds a file's encoding and turns it into UTF-8, which is all that the decoders read. */
import { encodeUtf8 } from '../../values/utf8.js';

export const UTF8 = 'UTF-8';

/** Gives the text of each chunk in turn, and is called once more without one. Throws on invalid bytes. */
type ChunkDecoder = (chunk?: Uint8Array) => string;

/** The spelling that this module uses, or undefined for an encoding that it cannot read. */
export function canonicalEncoding(name: string): string | undefined {
  const label = name.trim().toUpperCase().replaceAll('_', '-');
  if (/^(UTF-?8(-SIG)?|(US-)?ASCII)$/.test(label)) return UTF8;
  // TextDecoder takes these names for windows-1252, which differs in 27 bytes.
  if (/^(ISO-?8859-1|LATIN-?1)$/.test(label)) return 'ISO-8859-1';
  const wide = /^UTF-?(16|32)-?(LE|BE)?$/.exec(label);
  if (wide) return `UTF-${wide[1]}${wide[2] ?? ''}`;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** What a byte-order mark says, or failing that, the zero bytes beside the first two characters. */
export function markedEncoding(head: Uint8Array): string | undefined {
  const [a, b, c, d] = head;
  if (a === 0xef && b === 0xbb && c === 0xbf) return UTF8;
  if (a === 0 && b === 0 && (c === 0xfe || (c === 0 && d > 0))) return 'UTF-32BE';
  if (a > 0 && (b === 0xfe || b === 0) && c === 0 && d === 0) return 'UTF-32LE';
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'UTF-16LE';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'UTF-16BE';
  return undefined;
}

function utf32Decoder(littleEndian: boolean): ChunkDecoder {
  let rest = Buffer.alloc(0);
  return (chunk) => {
    if (!chunk && rest.length > 0) throw new RangeError('The last character is cut off.');
    const bytes = chunk ? Buffer.concat([rest, chunk]) : rest;
    const whole = bytes.length & ~3;
    let text = '';
    for (let at = 0; at < whole; at += 4) {
      const point = littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
      if (point >= 0xd800 && point <= 0xdfff) throw new RangeError('A surrogate is not a character.');
      text += String.fromCodePoint(point);
    }
    rest = bytes.subarray(whole);
    return text;
  };
}

function decoderFor(encoding: string): ChunkDecoder {
  if (encoding === 'ISO-8859-1') return (chunk) => (chunk ? Buffer.from(chunk).toString('latin1') : '');
  if (encoding.startsWith('UTF-32')) return utf32Decoder(encoding.endsWith('LE'));
  // Without a mark, Java reads UTF-16 as big-endian.
  const decoder = new TextDecoder(encoding === 'UTF-16' ? 'UTF-16BE' : encoding, { fatal: true, ignoreBOM: true });
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined });
}

export async function* transcode(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string,
  invalid: () => never,
): AsyncGenerator<Uint8Array> {
  const decode = decoderFor(encoding);
  const convert = (chunk?: Uint8Array): Uint8Array => {
    try {
      return encodeUtf8(decode(chunk));
    } catch {
      return invalid();
    }
  };
  for await (const chunk of chunks) yield convert(chunk);
  yield convert();
}
