/** The forms that only the options of CSV and JSON have. */
import { compilePattern } from '../../values/datetime/index.js';
import type { Form } from './forms.js';

/** Spark spells 'none' as an empty string or as NUL. */
export const CHARACTER: Form<string> = {
  expected: 'one visible ASCII character, or empty for none',
  read: (text) => (text === '' || text === '\0' ? '' : /^[!-~]$/.exec(text)?.[0]),
};

const DELIMITER_ESCAPES = new Map(
  Object.entries({ t: '\t', b: '\b', f: '\f', '"': '"', "'": "'", '\\': '\\', u0000: '\0' }),
);

/** As in Spark, a backslash and a t, which is what is left of `'\\t'`, is a tab. */
export const DELIMITER: Form<string> = {
  expected: 'one or more characters other than a line break',
  read(text) {
    const value = text.replace(/\\(u0000|.)/g, (written, name: string) => DELIMITER_ESCAPES.get(name) ?? written);
    return /^[^\r\n]+$/.test(value) ? value : undefined;
  },
};

/** A bad pattern has errors of its own. */
export const PATTERN: Form<string> = {
  expected: 'a datetime pattern',
  read(text) {
    compilePattern(text).checkParsable();
    return text;
  },
};

export const LOCALE: Form<string> = {
  expected: "a language tag such as 'de-DE'",
  read(text) {
    const tag = text.replaceAll('_', '-');
    const wellFormed = /^[a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?$/i.test(tag);
    return wellFormed ? Intl.NumberFormat.supportedLocalesOf(tag)[0] : undefined;
  },
};
