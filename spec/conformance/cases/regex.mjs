import { each } from '../write.mjs';

const raw = (text) =>
  String.raw(text)
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
    .map((line) => `r'${line}'`);

const subject = "'Ab_1 é\\r\\nÉÉ\\u00a0x-y]z\\u0085\\t$9.5 aab 🚀\\n'";
const patterns = raw`
  \w+
  \W
  \d+\.\d
  \s
  \S+
  \h
  \v
  \R
  .+
  (?s).+
  (?d).+
  ^.
  (?m)^.
  .$
  (?m).$
  .\Z
  (?s).\z
  \A.
  \b\w
  \B\w
  (?U)\w+
  (?U)\b\w
  (?i)a
  (?i)é
  (?iu)é
  (?i)[^a-z\s]
  (?i:A)b
  a(?i)B|X
  (?x) a + b # comment
  [a-z&&[^ab]]
  [\w&&\D]+
  [^\W\d]+
  [a[x-z]]
  [^a[b\s]]+
  []x]
  [x\-y]+
  [\w-]+
  [-x]
  [\s\S]{30}
  \p{Lu}
  \pL+
  \P{L}+
  \p{Alpha}+
  \p{Punct}
  \p{IsLatin}+
  \p{IsAlphabetic}+
  (?i)\p{Upper}+
  \Q$9.\E5
  \x41|\x{1F680}|\u00e9|\0101|\cI
  \uD83D\uDE80
  \-|\_|\]|\ |\$
  y]
  a++b
  a*+ab
  (?>a|aa)b
  a{1,2}?b
  (a)\1
  (?<letter>É)\k<letter>
  (?<=\$)\d
  (?<![a-z])[a-z](?!-)
  (a|b)+
  (
  a)
  [a
  [z-a]
  *a
  a**
  a{2,1}
  a{
  \y
  \p{Nothing}
  (?<n>a)(?<n>b)
  (?z)
`;

export default [
  each`regexp_extract_all(${subject}, ${patterns}, 0)`,
  each`${["'ab'", "''", 'NULL']} RLIKE ${["''", "'^$'", "'b$'", "'B'", 'NULL', "'('"]}`,
  each`${['regexp_extract', 'regexp_extract_all']}(${["'10-2 é-3'", "'none'"]}, r'(\\d+)?-(\\d)'${['', ', 0', ', 2', ', 3', ', -1', ', NULL']})`,
  each`${['regexp_count', 'regexp_substr', 'regexp_instr']}(${["'banana'", "''", "'🚀é an'"]}, ${["'an'", "'z'", "'n.?$'", 'NULL']})`,
  each`regexp_replace('a🚀🚀b', ${["''", "'x*'", "'^'"]}, ${["''", "'-'"]}${['', ', 3', ', 4', ', 5', ', 6']})`,
  each`regexp_count(${["'abc'", "'🚀'"]}, ${["''", "'b*'"]})`,
  each`regexp_replace('a1b22', ${[...raw`(?<n>\d)+`, "''", "'x'", "'b*'"]}, ${["'-'", "'[$0]'", "'$10'", "'$2'", "'${n}'", "'$'", "r'\\$\\\\'", "'\\\\'", 'NULL']})`,
  each`regexp_replace(${["'aXaXa'", "''"]}, ${["'a'", "'^.'", "'$'"]}, '_', ${[0, 1, 3, 5, 6, 'NULL']})`,
  each`split(${["',a,,é,'", "''", "'a🚀b'"]}, ${["','", "''", "',*'", "'(?=a)'", "'.'", "'(,)'"]}${['', ', 0', ', 1', ', 2', ', 9']})`,
  each`${["''", "'abc'", "'a🚀c'", "'a\\nc'", "'a%_c'", 'NULL']} LIKE ${["''", "'%'", "'abc'", "'a%'", "'%c'", "'%b%'", "'a_c'", "'___'", "'%_%_%c'", "'a%%c'", "r'a\\%\\_c'", "r'a\\b'", "'a\\\\'", 'NULL']}`,
  each`'a%c' ${['LIKE', 'ILIKE', 'NOT LIKE']} ${["'a/%c' ESCAPE '/'", "'A%%C' ESCAPE '%'", "ANY ('x', 'A%')", "ALL ('a%', '%c', NULL)"]}`,
  "'École' ILIKE 'éC%'",
  "123 LIKE '1%'",
  each`like('a', 'a', ${["'/'", "''", 'NULL']})`,
];
