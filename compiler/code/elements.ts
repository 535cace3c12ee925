/** Arrays as loops over their elements. One that is made of others' elements can go to a vector without being built. */
import type { DataType } from '../../runtime/values/types.js';
import type { Expression } from '../tree/expression.js';
import { type Code, type Fragment, join, js, not, type Renderable } from './code.js';
import type { Context } from './context.js';
import type { Elements, Value } from './value.js';

export function forEachIndex(context: Context, length: Renderable, body: (index: Code) => void): void {
  const index = context.names.fresh('index');
  context.block(js`for (let ${index} = 0; ${index} < ${length}; ${index}++)`, () => body(index));
}

/** Of any ARRAY that is not null. */
export function elementsOf(context: Context, array: Value): Elements {
  if (array.has('elements')) return array.view('elements');
  const { length, at } = array.entries;
  return { length, each: (visit) => forEachIndex(context, length, (index) => visit(at(0, index))) };
}

function unlessNull(context: Context, nulls: readonly Code[], body: () => void): void {
  if (nulls.length > 0) context.if(not(join(nulls, js` || `)), body);
  else body();
}

/** Declares a number that is computed now, and that the loop over the elements may read. */
type Keep = (hint: string, value: Fragment) => Code;

interface Plan {
  /** Negative for NULL. */
  readonly length: Code;
  /** As that of Elements. It may be written in any number of places, or in none. */
  each(visit: (element: Value) => void, length: Code): void;
}

interface Rearrangement {
  readonly type: DataType;
  readonly nullable: boolean;
  /** The result is null if any of these is, and the later ones are then not evaluated. */
  readonly args: readonly Expression[];
  /** A further argument, which may be null. */
  readonly extra?: Expression;
}

/** An array made of the arguments' elements. `plan` makes every check, so that reading the elements cannot fail. */
export function rearranged(
  context: Context,
  { type, nullable, args, extra }: Rearrangement,
  plan: (values: Value[], keep: Keep) => Plan,
): Value {
  const hint = context.resultName;
  const values: Value[] = [];
  const nulls: Code[] = [];
  for (const argument of extra ? [...args, extra] : args) {
    const value =
      nulls.length > 0 && 'args' in argument
        ? context.merge(argument.type, argument.nullable, (set) =>
            unlessNull(context, nulls, () => set(context.evaluate(argument))),
          )
        : context.evaluate(argument);
    // Only a built array can be read at any position.
    values.push(value.has('elements') ? context.fromViews(value.type, { value: value.toCode() }, value.isNull) : value);
    if (values.length > args.length) break;
    if (value.constant === null) return context.literal(null, type);
    if (value.isNull) nulls.push(value.isNull);
  }

  const declarations = context.placeholder();
  const keep: Keep = (name, value) => {
    const kept = context.into(declarations, () => context.variable(`${hint} ${name}`, -1));
    context.line(js`${kept} = ${value};`);
    return kept;
  };
  let elements!: Elements;
  unlessNull(context, nulls, () => {
    const planned = plan(values, keep);
    const length = keep('size', planned.length);
    elements = { length, each: (visit) => planned.each(visit, length) };
  });
  const isNull = nullable ? context.constant(`${hint} is null`, js`${elements.length} < 0`) : undefined;

  let built: Code | undefined;
  const value = (): Code => {
    // It is built once, though a lambda may ask for it again and again.
    const array = built ?? context.into(declarations, () => context.variable(hint, null));
    built = array;
    context.if(isNull ? js`${array} === null && !${isNull}` : js`${array} === null`, () => {
      context.line(js`${array} = [];`);
      elements.each((element) => context.line(js`${array}.push(${element.orNull});`));
    });
    return array;
  };
  return context.fromViews(type, { elements, value }, isNull);
}
