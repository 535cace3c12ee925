import { INVALID_ESCAPE_CHAR } from '../../../runtime/values/conditions.js';
import { compileLike, LIKE_ANY } from '../../../runtime/values/text/index.js';
import { BOOLEAN, STRING } from '../../../runtime/values/types.js';
import { decodeUtf8 } from '../../../runtime/values/utf8.js';
import { invoke, js } from '../../code/code.js';
import { emitEquals } from '../../code/compare.js';
import type { Context, Result } from '../../code/context.js';
import type { Value } from '../../code/value.js';
import { ANY, defineFunction, type Signature } from '../../typing/define.js';
import { callText } from '../../typing/spelling.js';
import { prepared, rangeOf, text } from '../string/common.js';
import { emitContains, emitEndsWith, emitStartsWith } from '../string/search.js';

/** A pattern with `%` only at its ends is a simpler test. */
function emitSimpleLike(context: Context, value: Value, tokens: Int16Array): Result | undefined {
  const start = tokens.findIndex((token) => token !== LIKE_ANY);
  if (start < 0) return tokens.length > 0 ? js`true` : undefined;
  const end = tokens.findLastIndex((token) => token !== LIKE_ANY) + 1;
  const middle = tokens.subarray(start, end);
  if (middle.some((token) => token < 0)) return undefined;
  const part = context.literal(decodeUtf8(Uint8Array.from(middle)), STRING);
  if (start > 0) return end < tokens.length ? emitContains(value, part) : emitEndsWith(value, part);
  return end < tokens.length ? emitStartsWith(value, part) : emitEquals(context, value, part);
}

const signature: Signature = {
  args: [STRING, STRING],
  optional: [{ constant: ANY, otherwise: INVALID_ESCAPE_CHAR }],
  coerce([value, pattern, escapeCharacter = text('\\')], binder) {
    if (escapeCharacter.type.kind !== 'string' || (binder.constant(escapeCharacter) as string | null)?.length !== 1) {
      binder.fail(INVALID_ESCAPE_CHAR, 'The escape must be one character.', escapeCharacter);
    }
    return [value, pattern, escapeCharacter];
  },
  returns: BOOLEAN,
};

export const like = defineFunction({
  name: 'like',
  summary: '`text LIKE pattern [ESCAPE character]`: `_` matches one character and `%` any number.',
  example: ["'partex' LIKE 'p_r%'", 'true'],
  spelling: ({ args: [text, pattern, mark] }) =>
    `${text} LIKE ${pattern}${mark === undefined ? '' : ` ESCAPE '${mark}'`}`,
  // A pattern that is written out is checked when it is compiled.
  cannotFail: ({ args: [, pattern] }) => pattern.kind === 'literal',
  signature,
  emit(context, [value, pattern, escapeCharacter]) {
    const tokens =
      typeof pattern.constant === 'string' && compileLike(pattern.constant, escapeCharacter.constant as string);
    const simple = tokens && emitSimpleLike(context, value, tokens);
    return (
      simple ||
      invoke(
        'matchesLike',
        ...rangeOf(value),
        prepared(context, 'like pattern', 'compileLike', pattern, escapeCharacter),
      )
    );
  },
});

export const ilike = defineFunction({
  name: 'ilike',
  summary: 'LIKE without regard to case.',
  example: ["'Partex' ILIKE 'PAR%'", 'true'],
  spelling: ({ args }) => callText('ilike', args.slice(0, 2)),
  signature,
  rewrite: ([value, pattern, escapeCharacter], binder) =>
    binder.call('like', binder.call('lower', value), binder.call('lower', pattern), escapeCharacter),
});
