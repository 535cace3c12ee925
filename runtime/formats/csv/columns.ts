/** Matches the names in a header to a schema's. */

export function loosestSpelling(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, '');
}

/** From the strictest: as written, in any case without outer spaces, and with spaces, '_' and '-' all ignored. */
const SPELLINGS: readonly ((name: string) => string)[] = [
  (name) => name,
  (name) => name.trim().normalize().toLowerCase(),
  loosestSpelling,
];

const MISSING = -1;
export const AMBIGUOUS = -2;

/** The names that inference gives a header's columns: as in Spark, empty and repeated ones get their position. */
export function distinctNames(header: readonly string[]): string[] {
  const names = header.map((name) => name.trim());
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
  return names.map((name, index) => {
    if (name === '') return `_c${index}`;
    return counts.get(name.toLowerCase()) === 1 ? name : `${name}${index}`;
  });
}

/** For each name, its position in the header, MISSING or AMBIGUOUS. No position is given twice. */
export function matchHeader(header: readonly string[], names: readonly string[]): number[] {
  const positions = names.map(() => MISSING);
  const taken = new Set<number>();
  const match = (candidates: readonly string[], spell: (name: string) => string): void => {
    const free = new Map<string, number>();
    candidates.map(spell).forEach((key, position) => {
      if (!taken.has(position) && key !== '') free.set(key, free.has(key) ? AMBIGUOUS : position);
    });
    names.forEach((name, index) => {
      const position = free.get(spell(name));
      if (positions[index] !== MISSING || position === undefined || taken.has(position)) return;
      positions[index] = position;
      if (position >= 0) taken.add(position);
    });
  };
  match(header, SPELLINGS[0]);
  match(distinctNames(header), SPELLINGS[0]);
  for (const spell of SPELLINGS.slice(1)) match(header, spell);
  return positions;
}
