/** Lengths, and finding one string in another. */
import { UNSUPPORTED_FEATURE } from '../../../runtime/values/conditions.js';
import { BOOLEAN, INT, STRING } from '../../../runtime/values/types.js';
import { type Code, type Fragment, type HelperName, invoke, js } from '../../code/code.js';
import type { Value } from '../../code/value.js';
import { ANY, defineFunction, type FunctionDefinition, laterArguments, type Signature } from '../../typing/define.js';
import { asBytes } from '../../typing/display.js';
import { withDefaults } from '../../typing/spelling.js';
import { asStringsOrBinaries, int, onBytes, rangeOf, TEXT_OR_BINARY } from './common.js';

export const length = defineFunction({
  name: 'length',
  aliases: ['len', 'char_length', 'character_length'],
  summary: 'The number of code points in a string, or of bytes in a binary.',
  example: ["length('a🚀')", '2'],
  signature: { args: [TEXT_OR_BINARY], returns: INT },
  rewrite: ([value], binder) => (value.type.kind === 'binary' ? binder.call('octet_length', value) : undefined),
  emit: (_, [value]) => (onBytes(value) ? invoke('countCodePoints', ...rangeOf(value)) : invoke('lengthOf', value)),
});

const BYTE_COUNT: Signature = { args: [TEXT_OR_BINARY], coerce: (args) => args.map(asBytes), returns: INT };

export const octetLength = defineFunction({
  name: 'octet_length',
  summary: 'The number of bytes in a string or binary.',
  example: ["octet_length('a🚀')", '5'],
  signature: BYTE_COUNT,
  emit: (_, [{ bytes }]) => js`${bytes.end} - ${bytes.start}`,
});

export const bitLength = defineFunction({
  name: 'bit_length',
  summary: 'The number of bits in a string or binary.',
  example: ["bit_length('ab')", '16'],
  signature: BYTE_COUNT,
  emit: (_, [{ bytes }]) => js`(${bytes.end} - ${bytes.start}) << 3`,
});

type PartTest = (value: Value, part: Value) => Code;

function partTest(onRanges: HelperName, method: Code): PartTest {
  return (value, part) =>
    onBytes(value) ? invoke(onRanges, ...rangeOf(value), ...rangeOf(part)) : js`${value}.${method}(${part})`;
}

export const emitContains: PartTest = (value, part) =>
  onBytes(value)
    ? js`${invoke('indexOfBytes', ...rangeOf(value), ...rangeOf(part))} >= 0`
    : js`${value}.includes(${part})`;
export const emitStartsWith = partTest('bytesStartWith', js`startsWith`);
export const emitEndsWith = partTest('bytesEndWith', js`endsWith`);

function defineTest(name: string, verb: string, emit: PartTest): FunctionDefinition {
  return defineFunction({
    name,
    summary: `Whether \`text\` ${verb} \`part\`. Both may be binary.`,
    example: [`${name}('abcab', 'ab')`, 'true'],
    cannotFail: true,
    signature: {
      args: [ANY, ANY],
      coerce: asStringsOrBinaries,
      returns: BOOLEAN,
    },
    emit: (_, [value, part]) => emit(value, part),
  });
}

export const contains = defineTest('contains', 'contains', emitContains);
export const startsWith = defineTest('startswith', 'starts with', emitStartsWith);
export const endsWith = defineTest('endswith', 'ends with', emitEndsWith);

function emitLocate(part: Value, value: Value, start: Fragment): Code {
  return onBytes(value)
    ? invoke('locateInBytes', ...rangeOf(value), ...rangeOf(part), start)
    : invoke('locateIn', part, value, start);
}

export const instr = defineFunction({
  name: 'instr',
  summary: 'The position in `text` of the first `part`, from 1; or 0.',
  example: ["instr('partex', 'tex')", '4'],
  takesText: laterArguments,
  signature: { args: [STRING, STRING], returns: INT },
  emit: (_, [value, part]) => emitLocate(part, value, 1),
});

export const locate = defineFunction({
  name: 'locate',
  aliases: ['position'],
  summary: 'The position of the first `part` in `text`, from 1 or from `start` on; or 0.',
  example: ["locate('a', 'banana', 3)", '4'],
  spelling: withDefaults(2, '1'),
  takesText: (index, name) => index === 0 && name === 'locate',
  signature: {
    args: [STRING, STRING],
    optional: [INT],
    coerce: ([part, value, start = int(1)]) => [part, value, start],
    returns: INT,
  },
  // A NULL start gives 0, whatever the strings are.
  rewrite: (args, binder) =>
    binder.call('when', binder.call('isnull', args[2]), int(0), binder.callWith('locate_from', args)),
});

export const locateFrom = defineFunction({
  name: 'locate_from',
  internal: true,
  summary: '`locate` with a start that is not NULL.',
  signature: { args: [STRING, STRING, INT], returns: INT },
  emit: (_, [part, value, start]) => emitLocate(part, value, start),
});

export const findInSet = defineFunction({
  name: 'find_in_set',
  summary: 'The number of `item` in a comma-separated `list`, from 1; or 0.',
  example: ["find_in_set('b', 'a,b,c')", '2'],
  signature: { args: [STRING, STRING], returns: INT },
  helper: 'findInSet',
});

export const levenshtein = defineFunction({
  name: 'levenshtein',
  summary: 'The edit distance between two strings, or -1 if it exceeds an optional `threshold`.',
  example: ["levenshtein('spark', 'park')", '1'],
  signature: { args: [STRING, STRING], optional: [INT], returns: INT },
  differences:
    'A constant threshold that computes to NULL is refused, since Spark takes it for NULL or for 0 as its plan falls.',
  rewrite([, , threshold], binder) {
    const given = threshold?.kind === 'call' && threshold.name === 'cast' ? threshold.args[0] : threshold;
    if (given?.kind === 'call' && binder.isConstant(threshold) && binder.constant(threshold) === null)
      binder.fail(
        UNSUPPORTED_FEATURE,
        'The threshold of levenshtein computes to NULL. Give a number, or none.',
        threshold,
      );
    return undefined;
  },
  helper: 'editDistance',
});

export const luhnCheck = defineFunction({
  name: 'luhn_check',
  summary: 'Whether `digits` end in their Luhn check digit.',
  example: ["luhn_check('18')", 'true'],
  signature: { args: [STRING], returns: BOOLEAN },
  helper: 'passesLuhn',
});
