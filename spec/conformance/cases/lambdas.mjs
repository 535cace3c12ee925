import { bothModes, each } from '../write.mjs';

const arrays = ['array(1, 2, 3)', 'array(2, NULL, 0)', 'array()', 'CAST(NULL AS ARRAY<INT>)'];
const maps = ['map(1, 10, 2, NULL)', 'map(3, 1, 1, 2)', 'CAST(NULL AS MAP<INT, INT>)'];

export default [
  each`transform(${arrays}, ${['x -> x + 1L', '(x, i) -> (x, i)', 'x -> NULL', '7', 'x -> 6 / x', 'x -> array(x, 5)']})`,
  each`${['filter', 'exists', 'forall']}(${arrays}, ${['x -> x > 1', 'x -> x < 9', 'x -> x > 9', 'x -> NULL', 'x -> 6 / x > 1']})`,
  each`${['transform', 'filter', 'exists', 'array_sort']}(${['NULL, x -> true', 'map(), x -> true', 'array(1), (a, b) -> b = 0', 'array(1), (a, b, c) -> true', 'array(1), (a, A) -> true', 'array(1), x -> y', 'array(1), x -> 1', 'array(1), true']})`,
  each`${['aggregate', 'reduce']}(${arrays}, ${['0, (s, x) -> s + x', "'', (s, x) -> concat_ws('', x, s), s -> length(s)", 'int(NULL), (s, x) -> coalesce(s, x)']})`,
  each`aggregate(array(1, NULL), ${['0L, (s, x) -> x', 'NULL, (s, x) -> x', 'array(0), (s, x) -> concat(s, array(x)), s -> transform(s, y -> y + 1)', "named_struct('n', 0), (s, x) -> named_struct('m', s.n + x), s -> s.n", "named_struct('n', 0), (s, x) -> named_struct('m', x)", '0.0, (s, x) -> s + x', '0, s -> s', '0, (s, x) -> s, (a, b) -> a', 'map(0, 0), (s, x) -> map(1, x)']})`,
  bothModes(
    'aggregate(array(2147483647, 1), 0, (s, x) -> s + x)',
    "transform(array('1', 'x'), x -> int(x))",
    'transform(array(1), x -> array(1)[x])',
  ),
  each`zip_with(${arrays}, ${[...arrays.slice(1), 'array(5)', 'NULL']}, (x, y) -> (x, y))`,
  each`array_sort(${[...arrays, 'array(NULL, NULL)', 'sequence(1, 70)']}, (a, b) -> ${['int(b - a)', 'int(nvl(a, 0) % 2 - nvl(b, 0) % 2)', '1L']})`,
  each`array_sort(array(2, 1, 3, 1, 5, 4), (a, b) -> ${['-1', '1', 'if(a <= b, -1, 1)', 'NULL']})`,
  'array_sort(array(map(1, 2), map()), (a, b) -> size(a) - size(b))',
  each`${['transform_keys', 'transform_values', 'map_filter']}(${[...maps, 'NULL']}, ${['(k, v) -> k + v', '(k, v) -> v > 1', '(k, v) -> NULL', '(k, v) -> -0.0D * k', '(k, v) -> map(k, v)', 'k -> true']})`,
  each`map_zip_with(${maps}, ${[...maps, 'map()', 'NULL']}, (k, a, b) -> array(k, a, b))`,
  bothModes(each`map_zip_with(map(1, 2), map(${['1L', '1.5', '1.0F', "'1'", 'true']}, 'x'), (k, a, b) -> (k, a, b))`),
  "map_zip_with(map(X'01', 1, X'02', 2), map(X'02', 3), (k, a, b) -> a + b)",
  "map_zip_with(map(double('NaN'), 1, 0.0D, 2), map(-0.0D, 3, double('NaN'), 4), (k, a, b) -> a + b)",

  // In the replay each literal also becomes a column, which the lambda then captures.
  each`transform(array('a', 'é🚀', '', NULL), x -> ${["x || '!'", 'binary(x)', 'binary(upper(x))', 'substr(binary(x), 1, 2)', "hash(x, 'k')", "x = 'a'", "if(x < 'b', x, 'other')", "encode(x, 'utf-8')", 'unhex(md5(x))', "coalesce(x, 'none')", 'trim(x)']})`,
  each`transform(array(1L, 9007199254740993L, NULL), (x, i) -> ${['x + 5L', 'x * i', 'x > 2L', 'xxhash64(x, 3L)', 'CAST(x AS DECIMAL(20, 2)) + 1.5', 'x IN (1, 2)', 'binary(string(x))']})`,
  "transform(array(TIMESTAMP '2024-01-31 10:00:00'), t -> (t + INTERVAL 1 MONTH, date(t), year(t)))",
  'transform(array(array(1, 2), array(3)), x -> transform(x, y -> y + size(x) + 10))',
  'transform(array(array(1, 2), array(3)), x -> transform(x, x -> x + 1))',
  'transform(array(1, 2), x -> (x + 1, transform(array(10, 20), y -> x + 1 + y), x + 1))',
  'filter(array(1, 2, 3), x -> exists(array(2, 3), y -> y = x) AND forall(array(3), z -> z > x))',
  "transform(array(named_struct('a', 1)), S -> s.A)",
  'array(transform(array(1), x -> x + 1), transform(array(2), x -> x + 1))',
  'transform(array(1, 2, 3), x -> rand(7))',
  'transform(slice(array(1), 1, 0), x -> raise_error(string(x)))',
  'abs(x -> x)',
];
