/** Arbitrary SQL text of a given type. It shrinks towards a column or a literal. */
import fc, { type Arbitrary } from 'fast-check';
import { type DataType, type Field, structType } from '../../runtime/values/types.js';
import { parseDataType } from '../parse/index.js';
import { printDataType, printIdentifier, printSyntax } from '../parse/print.js';
import { withoutBounds } from '../typing/coercion.js';
import { datums } from './datums.js';
import { type Form, formsOf } from './forms.js';

const parseType = (text: string): DataType => parseDataType({ name: 'type', text });

/** The type that a literal or a CASE can have: no length, and nothing NOT NULL. */
function plain(type: DataType): DataType {
  if (type.kind === 'array') return { ...type, element: plain(type.element) };
  if (type.kind === 'map') return { ...type, key: plain(type.key), value: plain(type.value) };
  if (type.kind !== 'struct') return withoutBounds(type);
  return structType(type.fields.map(({ name, type }) => ({ name, type: plain(type), nullable: true })));
}

/** The columns, and the fields of those that are structs. */
function pathsOf(fields: readonly Field[], prefix = ''): { sql: string; type: DataType }[] {
  return fields.flatMap(({ name, type }) => {
    const sql = prefix + printIdentifier(name);
    return [{ sql, type: plain(type) }, ...(type.kind === 'struct' ? pathsOf(type.fields, `${sql}.`) : [])];
  });
}

export function expressions(fields: readonly Field[], wanted: DataType | undefined, depth: number): Arbitrary<string> {
  const paths = pathsOf(fields);
  const basics = ['boolean', 'int', 'bigint', 'double', 'string'].map(parseType);
  const types = [
    ...new Map([...basics, ...paths.map(({ type }) => type)].map((type) => [printDataType(type), type])).values(),
  ];
  const made = new Map<string, Arbitrary<string>>();

  function leaves(type: DataType): Arbitrary<string> {
    const columns = paths.filter((path) => printDataType(path.type) === printDataType(type)).map(({ sql }) => sql);
    const literals = datums(type, true).map((value) => printSyntax({ kind: 'literal', type, value }));
    return columns.length > 0 ? fc.oneof({ arbitrary: fc.constantFrom(...columns), weight: 3 }, literals) : literals;
  }

  function calls(type: DataType, levels: number): Arbitrary<string> {
    const fill = (form: Form): Arbitrary<string> =>
      fc
        .tuple(...form.map((part) => (typeof part === 'string' ? fc.constant(part) : of(part, levels - 1))))
        .map((parts) => parts.join(''));
    const groups = formsOf(type, types, parseType).map((forms) => ({
      arbitrary: fc.oneof(...forms.map(fill)),
      weight: 2,
    }));
    return fc.oneof({ withCrossShrink: true }, of(type, 0), ...groups);
  }

  function of(type: DataType, levels: number): Arbitrary<string> {
    const key = `${levels} ${printDataType(type)}`;
    const arbitrary = made.get(key) ?? (levels === 0 ? leaves(type) : calls(type, levels));
    made.set(key, arbitrary);
    return arbitrary;
  }

  return fc.oneof(...(wanted ? [plain(wanted)] : types).map((type) => of(type, depth)));
}
