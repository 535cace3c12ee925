/** Longer strings out of shorter ones. */
import { arrayType, BINARY, INT, STRING } from '../../../runtime/values/types.js';
import { type Fragment, invoke, join, js, not } from '../../code/code.js';
import { literal } from '../../tree/expression.js';
import {
  ANY,
  ANY_ARRAY,
  defineFunction,
  type FunctionDefinition,
  firstArgument,
  laterArguments,
  typeOfArgument,
} from '../../typing/define.js';
import { withDefaults } from '../../typing/spelling.js';
import { asStringsOrBinaries, rangeOf, TEXT_OR_BINARY, text } from './common.js';

export const concat = defineFunction({
  name: 'concat',
  summary: 'Strings, binaries or arrays joined end to end. NULL if any is.',
  example: ["concat('par', 'tex')", 'partex'],
  signature: {
    args: [],
    rest: ANY,
    coerce(args, binder) {
      if (!args.some(({ type }) => type.kind === 'array')) return asStringsOrBinaries(args, binder);
      if (args.some(({ type }) => type.kind !== 'array'))
        binder.mismatch('DATA_DIFF_TYPES', 'concat cannot join an ARRAY with anything else.');
      return binder.unify(args);
    },
    returns: typeOfArgument(0),
  },
  rewrite: (args) => (args.length > 1 ? undefined : (args[0] ?? text(''))),
  emit(_, values, { type }) {
    if (type.kind === 'array') return invoke('concatArrays', values);
    return type.kind === 'binary' ? invoke('concatBinary', values) : join(values, js` + `);
  },
});

export const concatWs = defineFunction({
  name: 'concat_ws',
  summary: 'Strings, and the elements of arrays of strings, joined by `separator`. NULLs are skipped.',
  example: ["concat_ws('-', 'a', NULL, 'b')", 'a-b'],
  takesText: firstArgument,
  signature: {
    args: [STRING],
    rest: [STRING, arrayType(STRING)],
    returns: STRING,
    nullable: ([separator]) => separator.nullable,
  },
  emitLazily: (context, { args: [separator, ...parts] }) =>
    context.whenPresent([separator], STRING, ([between]) => {
      const result = context.variable('joined', '');
      const lead = context.variable('lead', '');
      const append = (value: Fragment): void => {
        context.line(js`${result} += ${lead} + ${value};`);
        context.line(js`${lead} = ${between};`);
      };
      for (const part of parts) {
        const value = context.evaluate(part);
        const element = context.names.fresh('element');
        const appendAll = (): void =>
          context.block(js`for (const ${element} of ${value})`, () =>
            context.if(js`${element} !== null`, () => append(element)),
          );
        const add = part.type.kind === 'array' ? appendAll : () => append(value);
        if (value.isNull) context.if(not(value.isNull), add);
        else add();
      }
      return context.fromViews(STRING, { value: result });
    }),
});

export const elt = defineFunction({
  name: 'elt',
  summary: 'The `index`th of the other arguments, from 1. Out of range it fails, or is NULL without ANSI.',
  example: ["elt(2, 'a', 'b')", 'b'],
  signature: {
    args: [INT, ANY],
    rest: ANY,
    coerce: ([index, ...choices], binder) => [index, ...asStringsOrBinaries(choices, binder)],
    returns: typeOfArgument(1),
    nullable: true,
  },
  emitLazily: (context, { args: [number, ...choices], type, settings }) =>
    context.whenPresent([number], type, ([index]) =>
      context.firstOf(type, true, (settle) => {
        for (const [at, choice] of choices.entries())
          context.if(js`${index} === ${at + 1}`, () => settle(context.evaluate(choice)));
        if (settings.ansi) context.line(js`${invoke('invalidChoice', index, choices.length)};`);
      }),
    ),
});

export const repeat = defineFunction({
  name: 'repeat',
  summary: '`text`, `count` times over.',
  example: ["repeat('ab', 2)", 'abab'],
  signature: { args: [STRING, INT], returns: STRING },
  emit: (_, [value, count]) => js`${value}.repeat(Math.max(${count}, 0))`,
});

export const space = defineFunction({
  name: 'space',
  summary: '`count` spaces.',
  example: ['space(2)', '  '],
  signature: { args: [INT] },
  rewrite: ([count], binder) => binder.call('repeat', text(' '), count),
});

function definePad(name: string, side: string, result: string): FunctionDefinition {
  return defineFunction({
    name,
    summary: `\`text\` cut to \`length\`, or filled up on the ${side} with \`filler\`: by default a space, or a zero byte.`,
    example: [`${name}('7', 3, '0')`, result],
    spelling: (call) => withDefaults(2, call.kindOf(0) === 'binary' ? "X'00'" : ' ')(call),
    takesText: laterArguments,
    signature: {
      args: [TEXT_OR_BINARY, INT],
      optional: [TEXT_OR_BINARY],
      coerce(
        [value, length, filler = value.type.kind === 'binary' ? literal(new Uint8Array(1), BINARY) : text(' ')],
        binder,
      ) {
        const [padded, padding] = asStringsOrBinaries([value, filler], binder);
        return [padded, length, padding];
      },
      returns: typeOfArgument(0),
    },
    emit: (_, args, { type }) => invoke(type.kind === 'binary' ? 'padBinary' : 'padText', ...args, side === 'left'),
  });
}

export const lpad = definePad('lpad', 'left', '007');
export const rpad = definePad('rpad', 'right', '700');

export const reverse = defineFunction({
  name: 'reverse',
  summary: 'A string or an array, backwards.',
  example: ["reverse('abc')", 'cba'],
  signature: { args: [[STRING, ANY_ARRAY]], returns: typeOfArgument(0) },
  emit: (context, [value], { type }) =>
    type.kind === 'array' ? js`${value}.toReversed()` : context.fromSpan(invoke('reverseBytes', ...rangeOf(value))),
});
