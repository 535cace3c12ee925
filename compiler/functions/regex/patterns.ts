/** Functions of Java regular expressions, which are translated to JavaScript's. */
import { compileJavaRegex, RunMatcher } from '../../../runtime/values/text/index.js';
import { arrayType, BOOLEAN, INT, STRING } from '../../../runtime/values/types.js';
import { type Code, helper, invoke, join, js } from '../../code/code.js';
import type { Context } from '../../code/context.js';
import type { Value } from '../../code/value.js';
import { defineFunction, laterArguments } from '../../typing/define.js';
import { inCapitals, withDefaults } from '../../typing/spelling.js';
import { int, onBytes, prepared, rangeOf, text } from '../string/common.js';

/** A constant pattern is checked now, so that a bad one fails the build. */
function emitRegex(context: Context, pattern: Value): Code {
  if (typeof pattern.constant === 'string') compileJavaRegex(pattern.constant);
  return prepared(context, 'regex', 'compileJavaRegex', pattern);
}

export const rlike = defineFunction({
  name: 'rlike',
  aliases: ['regexp', 'regexp_like'],
  summary: 'Whether the Java regular expression `pattern` matches anywhere in `text`.',
  example: ["'partex' RLIKE '^p.*x$'", 'true'],
  differences:
    'In all regular expressions these are refused: `\\G`, `\\X`, `\\N{…}`, back references that ignore case or whose group may not have matched, repeating something that prefers to match nothing, and using the text of a group that a repetition may skip. `\\b` follows `\\w`, as from Java 19 on.',
  spelling: inCapitals,
  signature: { args: [STRING, STRING], returns: BOOLEAN },
  emit: (context, [value, pattern]) => js`${emitRegex(context, pattern)}.test(${value})`,
});

export const regexpExtract = defineFunction({
  name: 'regexp_extract',
  summary: "The text of `group` (by default 1) in the first match of `pattern`, or ''.",
  example: ["regexp_extract('10-20', '([0-9]+)-([0-9]+)', 2)", '20'],
  spelling: withDefaults(2, '1'),
  takesText: laterArguments,
  signature: { args: [STRING, STRING], optional: [INT], returns: STRING },
  emit(context, [value, pattern, group]) {
    if (!onBytes(value) || typeof pattern.constant !== 'string' || !RunMatcher.of(pattern.constant))
      return invoke('regexExtract', value, emitRegex(context, pattern), group ?? 1);
    const runs = context.hoist('runs', js`${helper('RunMatcher')}.of(${pattern})`);
    return context.fromSpan(js`${runs}.extract(${join(rangeOf(value))}, ${group ?? 1})`);
  },
});

export const regexpExtractAll = defineFunction({
  name: 'regexp_extract_all',
  summary: 'The text of `group` (by default 1) in every match of `pattern`.',
  example: ["regexp_extract_all('10-20', '([0-9])0')", '[1, 2]'],
  spelling: withDefaults(2, '1'),
  signature: { args: [STRING, STRING], optional: [INT], returns: arrayType(STRING) },
  emit: (context, [value, pattern, group]) => invoke('regexExtractAll', value, emitRegex(context, pattern), group ?? 1),
});

export const regexpCount = defineFunction({
  name: 'regexp_count',
  summary: 'How often `pattern` matches in `text`.',
  example: ["regexp_count('banana', 'a')", '3'],
  signature: { args: [STRING, STRING], returns: INT },
  emit: (context, [value, pattern]) => js`${invoke('regexExtractAll', value, emitRegex(context, pattern), 0)}.length`,
});

export const regexpSubstr = defineFunction({
  name: 'regexp_substr',
  summary: 'The first match of `pattern` in `text`, or NULL.',
  example: ["regexp_substr('a12b', '[0-9]+')", '12'],
  signature: { args: [STRING, STRING] },
  rewrite: ([value, pattern], binder) =>
    binder.call('nullif', binder.call('regexp_extract', value, pattern, int(0)), text('')),
});

export const regexpInstr = defineFunction({
  name: 'regexp_instr',
  summary: 'The position of the first match of `pattern` in `text`, from 1; or 0.',
  example: ["regexp_instr('a12b', '[0-9]+')", '2'],
  spelling: withDefaults(2, '0'),
  signature: { args: [STRING, STRING], optional: [INT], returns: INT },
  emit: (context, [value, pattern]) => invoke('regexPosition', value, emitRegex(context, pattern)),
});

export const regexpReplace = defineFunction({
  name: 'regexp_replace',
  summary: '`text` with each match of `pattern`, from an optional `position` on, replaced. `$1` is a group.',
  example: ["regexp_replace('10-20', '([0-9])0', '<$1>')", '<1>-<2>'],
  spelling: withDefaults(3, '1'),
  takesText: laterArguments,
  signature: {
    args: [STRING, STRING, STRING],
    optional: [{ constant: INT }],
    coerce(args, binder) {
      const position = args.length > 3 ? (binder.constant(args[3]) as number | null) : null;
      return position !== null && position < 1
        ? binder.mismatch('VALUE_OUT_OF_RANGE', 'Positions start at 1.', args[3])
        : args;
    },
    returns: STRING,
  },
  emit: (context, [value, pattern, replacement, position]) =>
    invoke('regexReplace', value, emitRegex(context, pattern), replacement, position ?? 1),
});

export const split = defineFunction({
  name: 'split',
  summary: 'The parts of `text` between the matches of `pattern`; at most `limit` if that is positive.',
  example: ["split('a,b;c', '[,;]')", '[a, b, c]'],
  spelling: withDefaults(2, '-1'),
  takesText: (index) => index === 1,
  signature: { args: [STRING, STRING], optional: [INT], returns: arrayType(STRING, false) },
  emit: (context, [value, pattern, limit]) => invoke('regexSplit', value, emitRegex(context, pattern), limit ?? -1),
});
