/** Takes the keys of one side of a join down the other, to the earliest place where rows without them can be dropped. */
import type { Aggregate, Join, Operator } from '../../plan/plan.js';
import { inputOn, keepsUnmatched, otherSide } from '../operators/join/sides.js';

export interface Place {
  readonly operator: Operator;
  readonly column: number;
}

/** The sum of a narrower DECIMAL has ten digits to spare. */
function mayFail({ accumulators, input }: Aggregate): boolean {
  return accumulators.some((each) => {
    if (each.kind !== 'sum') return !['count', 'countRows', 'min', 'max'].includes(each.kind);
    const { type } = input.schema[each.column];
    return type.kind === 'decimal' ? type.precision > 28 : type.kind !== 'double';
  });
}

function belowJoin(join: Join, column: number): Place[] {
  const position = join.output[column];
  if (position === undefined || join.type === 'single' || (join.condition && !join.condition.cannotFail)) return [];
  const width = join.left.schema.length;
  const [side, own] = position < width ? [0, position] : [1, position - width];
  const other = otherSide(side);
  // The other side's rows would lose their matches, and come out padded.
  if (keepsUnmatched(join, other)) return [];
  const keys = keepsUnmatched(join, side) ? [] : join.keys;
  const equals = keys.filter((key) => !key.nullMatches && [key.left, key.right][side] === own);
  return [
    { operator: inputOn(join, side), column: own },
    ...equals.map((key) => ({ operator: inputOn(join, other), column: [key.left, key.right][other] })),
  ];
}

/** The inputs' columns that have this one's value, if a row less there changes no other row and hides no error. */
function below({ operator, column }: Place): Place[] {
  if (operator.kind === 'join') return belowJoin(operator, column);
  if (operator.kind === 'union') return operator.inputs.map((input) => ({ operator: input, column }));
  if (operator.kind === 'aggregate')
    return column < operator.keys && !mayFail(operator) ? [{ operator: operator.input, column }] : [];
  if (operator.kind === 'explode')
    return column < operator.input.schema.length - 1 ? [{ operator: operator.input, column }] : [];
  if (operator.kind !== 'process') return [];
  const origin = operator.origins?.[column] ?? -1;
  return origin < 0 ? [] : [{ operator: operator.input, column: origin }];
}

export function earliestPlaces(place: Place): Place[] {
  const places = below(place);
  return places.length > 0 ? places.flatMap(earliestPlaces) : [place];
}
