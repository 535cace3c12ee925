/** How Spark spells calls in a column's name, where that is not as they were written. */

const IN_CAPITALS = `acos acosh asin asinh atan atan2 atanh cbrt ceil cos cosh cot csc degrees e exp expm1 floor hypot log
  log10 log1p log2 pi power radians regexp regexp_like rlike sec signum sin sinh spark_partition_id sqrt tan tanh`;

const SPELLINGS = new Map([
  ...IN_CAPITALS.split(/\s+/).map((name) => [name, name.toUpperCase()] as const),
  ...Object.entries({ curdate: 'current_date', dateadd: 'date_add', random: 'rand', to_varchar: 'to_char' }),
]);

const TO_SECONDS = 'yyyy-MM-dd HH:mm:ss';
const NO_INTERVAL = ['0', '0', '0', '0', '0', '0', '0.000000'];

/** The number of arguments that must be given, then the defaults of the others. */
const DEFAULTS = new Map<string, readonly [number, ...string[]]>(
  Object.entries({
    bround: [1, '0'],
    from_unixtime: [1, TO_SECONDS],
    locate: [2, '1'],
    lpad: [2, ' '],
    make_dt_interval: [0, '0', '0', '0', '0.000000'],
    make_interval: [0, ...NO_INTERVAL],
    make_ym_interval: [0, '0', '0'],
    mask: [1, 'X', 'x', 'n', 'NULL'],
    months_between: [2, 'true'],
    overlay: [3, '-1'],
    position: [2, '1'],
    regexp_extract: [2, '1'],
    regexp_extract_all: [2, '1'],
    regexp_instr: [2, '0'],
    regexp_replace: [3, '1'],
    replace: [2, ''],
    round: [1, '0'],
    rpad: [2, ' '],
    sentences: [1, '', ''],
    sort_array: [1, 'true'],
    split: [2, '-1'],
    str_to_map: [1, ',', ':'],
    substr: [2, '2147483647'],
    substring: [2, '2147483647'],
    to_unix_timestamp: [1, TO_SECONDS],
    try_make_interval: [0, ...NO_INTERVAL],
    unix_timestamp: [0, 'current_timestamp()', TO_SECONDS],
  }),
);

/** Their schemas and options are not shown. */
const FIRST_ARGUMENT_ONLY = new Set(['from_csv', 'from_json', 'schema_of_json', 'to_csv', 'to_json']);

function shownArguments(name: string, args: readonly string[]): readonly string[] {
  if (FIRST_ARGUMENT_ONLY.has(name)) return args.slice(0, 1);
  if (name === 'log' && args.length === 1) return ['E()', ...args];
  const [required, ...defaults] = DEFAULTS.get(name) ?? [0];
  return [...args, ...defaults.slice(args.length - required)];
}

export function spellCall(name: string, args: readonly string[], distinct = false): string {
  return `${SPELLINGS.get(name) ?? name}(${distinct ? 'DISTINCT ' : ''}${shownArguments(name, args).join(', ')})`;
}
