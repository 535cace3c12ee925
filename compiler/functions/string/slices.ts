/** Parts of a string. In a batch they are new bounds on the same bytes. */
import { INT, STRING } from '../../../runtime/values/types.js';
import { type Code, invoke, js } from '../../code/code.js';
import type { Context } from '../../code/context.js';
import type { Value } from '../../code/value.js';
import { drawnAgain } from '../../tree/expression.js';
import { defineFunction, type FunctionDefinition, laterArguments, typeOfArgument } from '../../typing/define.js';
import { type Spelling, withDefaults } from '../../typing/spelling.js';
import { byBytesOrText, int, onBytes, rangeOf, TEXT_OR_BINARY, text } from './common.js';

const MAX_INT = 2 ** 31 - 1;

function sliceBytes(context: Context, value: Value, position: Value, length: Value): Value {
  const { buffer, start, end } = value.bytes;
  const binary = value.type.kind === 'binary';
  const skip = (from: Code, count: Code): Code =>
    binary ? js`Math.min(${end}, ${from} + Math.max(${count}, 0))` : invoke('skipCodePoints', buffer, from, end, count);
  const forward = typeof position.constant === 'number' && position.constant >= 0;
  const size = binary ? js`${end} - ${start}` : invoke('countCodePoints', buffer, start, end);
  const first = forward
    ? js`${Math.max((position.constant as number) - 1, 0)}`
    : context.constant('first', js`${position} < 0 ? ${size} + ${position} : Math.max(${position} - 1, 0)`);
  const from = first.text === '0' ? start : context.constant('from', skip(start, first));
  const count = forward ? length.toCode() : js`${length} + Math.min(${first}, 0)`;
  const to = forward && length.constant === MAX_INT ? end : context.constant('to', skip(from, count));
  return context.fromViews(value.type, { bytes: { buffer, start: from, end: to } });
}

export const substring = defineFunction({
  name: 'substring',
  aliases: ['substr'],
  cannotFail: true,
  summary: 'The part of `text` from `position` (from 1, or from the end if negative), of an optional `length`.',
  example: ["substring('partex', 2, 3)", 'art'],
  spelling: withDefaults(2, '2147483647'),
  signature: {
    args: [TEXT_OR_BINARY, INT],
    optional: [INT],
    coerce: ([value, position, length = int(MAX_INT)]) => [value, position, length],
    returns: typeOfArgument(0),
  },
  emit: (context, [value, position, length]) =>
    onBytes(value) ? sliceBytes(context, value, position, length) : invoke('substringOf', value, position, length),
});

export const left = defineFunction({
  name: 'left',
  summary: 'The first `length` characters of `text`.',
  example: ["left('partex', 4)", 'part'],
  signature: { args: [TEXT_OR_BINARY, INT] },
  rewrite: ([value, length], binder) => binder.call('substring', value, int(1), length),
});

export const right = defineFunction({
  name: 'right',
  summary: 'The last `length` characters of `text`.',
  example: ["right('partex', 3)", 'tex'],
  signature: { args: [STRING, INT] },
  rewrite(args, binder) {
    const [value, length] = args;
    const last = binder.call(
      'substring',
      drawnAgain(value),
      binder.with({ ansi: false }).call('negative', drawnAgain(length)),
    );
    return binder.call('when', binder.call('isnull', value), value, binder.call('<=', length, int(0)), text(''), last);
  },
});

export const overlay = defineFunction({
  name: 'overlay',
  summary: '`text` with `replacement` in place of the `length` characters at `position`; by default as many as it has.',
  example: ["overlay('partex' PLACING 'V' FROM 1 FOR 2)", 'Vrtex'],
  spelling: withDefaults(3, '-1'),
  signature: { args: [TEXT_OR_BINARY, TEXT_OR_BINARY, INT], optional: [INT] },
  rewrite([value, replacement, position, length = int(-1)], outer) {
    if (value.type.kind !== replacement.type.kind)
      outer.mismatch('DATA_DIFF_TYPES', 'overlay needs two strings or two binaries.');
    const binder = outer.with({ ansi: false });
    const replaced = binder.call('when', binder.call('<', length, int(0)), binder.call('length', replacement), length);
    const before = binder.call('substring', value, int(1), binder.call('-', position, int(1)));
    return binder.call(
      'concat',
      before,
      replacement,
      binder.call('substring', value, binder.call('+', position, replaced)),
    );
  },
});

export const substringIndex = defineFunction({
  name: 'substring_index',
  summary:
    'What precedes the `count`th `delimiter` in `text`, or follows it counting from the end if `count` is negative.',
  example: ["substring_index('a.b.c', '.', 2)", 'a.b'],
  takesText: laterArguments,
  signature: { args: [STRING, STRING, INT], returns: STRING },
  emit: byBytesOrText('substringIndexOfBytes', 'substringIndex'),
});

export const splitPart = defineFunction({
  name: 'split_part',
  summary: "Part `number` of `text` split at `delimiter`, from the end if negative; '' if there is none.",
  example: ["split_part('a.b.c', '.', -1)", 'c'],
  signature: { args: [STRING, STRING, INT], returns: STRING },
  emit: byBytesOrText('splitPartOfBytes', 'splitPart'),
});

function trimSpelling(side: string): Spelling {
  return ({ args }) => (args.length === 2 ? `TRIM(${side} ${args[0]} FROM ${args[1]})` : undefined);
}

function defineTrim(name: string, side: 'start' | 'end', result: string): FunctionDefinition {
  return defineFunction({
    name,
    summary: `\`text\` without spaces at its ${side}. With two arguments, the first lists the characters to remove.`,
    example: [`${name}('x', 'xax')`, result],
    spelling: trimSpelling(side === 'start' ? 'LEADING' : 'TRAILING'),
    signature: { args: [STRING], optional: [STRING], returns: STRING },
    emit(context, args) {
      const value = args[args.length - 1];
      if (args.length > 1 || !onBytes(value))
        return invoke(side === 'start' ? 'trimStartOf' : 'trimEndOf', value, args.length > 1 ? args[0] : ' ');
      const bound = context.constant(
        side,
        invoke(side === 'start' ? 'skipSpaces' : 'skipSpacesBackwards', ...rangeOf(value)),
      );
      return context.fromViews(STRING, { bytes: { ...value.bytes, [side]: bound } });
    },
  });
}

export const ltrim = defineTrim('ltrim', 'start', 'ax');
export const rtrim = defineTrim('rtrim', 'end', 'xa');

export const trim = defineFunction({
  name: 'trim',
  summary: '`text` without spaces at either end. `trim(BOTH characters FROM text)` removes other characters.',
  example: ["trim('  a b ')", 'a b'],
  spelling: trimSpelling('BOTH'),
  signature: { args: [STRING], optional: [STRING] },
  rewrite: (args, binder) => binder.callWith('rtrim', args.with(-1, binder.callWith('ltrim', args))),
});

export const btrim = defineFunction({
  name: 'btrim',
  summary: '`text` without spaces, or the given `characters`, at either end.',
  example: ["btrim('xax', 'x')", 'a'],
  signature: { args: [STRING], optional: [STRING] },
  rewrite: (args, binder) => binder.callWith('trim', args.toReversed()),
});
