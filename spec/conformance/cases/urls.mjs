import { bothModes, each, legacy } from '../write.mjs';

const urls = [
  'https://user:pw@example.com:8080/a/b.html?x=1&y=%20é&z#top',
  'example.com/a?b',
  '//example.com',
  'file:///a',
  'mailto:a@example.com?subject=x',
  'http://under_score.example/',
  'http://[2001:db8::1]:80?',
  'http://192.0.2.256/',
  'http://example.com:x/#',
  '',
].map((url) => `'${url}'`);
const broken = [
  'http://a b',
  'http://example.com/%zz',
  '://x',
  'http://',
  'http:',
  'a#b#c',
  'http://[1/',
  'http://example.com/a|b',
  '1a:b',
  '/a[1]',
].map((url) => `'${url}'`);

export default [
  each`parse_url(${urls}, ${["'HOST'", "'PATH'", "'QUERY'", "'REF'", "'PROTOCOL'", "'FILE'", "'AUTHORITY'", "'USERINFO'"]})`,
  bothModes(each`parse_url(${broken}, 'HOST')`),
  legacy(
    each`parse_url(${urls[0]}, ${["'host'", 'NULL', "'QUERY', 'y'", "'QUERY', 'z'", "'QUERY', '.'", "'QUERY', NULL", "'HOST', 'x'"]})`,
  ),
  each`try_parse_url(${[urls[0], broken[0], 'NULL']}, 'PATH')`,
  each`url_encode(${["''", "'a b+c/é🚀'", '"*-._~!\'()"', 'NULL']})`,
  each`${['url_decode', 'try_url_decode']}(${["'a+b%2B%c3%A9'", "'é%F0%9F%9A%80'", "'%80a'", "'%'", "'%2'", "'%zz'", 'NULL']})`,
];
