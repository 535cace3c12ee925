/** A lambda's body is written in line, inside a loop over the elements. */
import { BOOLEAN, containsType, type DataType, INT } from '../../../runtime/values/types.js';
import { type Code, invoke, js, type Renderable } from '../../code/code.js';
import type { Context, Result } from '../../code/context.js';
import { forEachIndex } from '../../code/elements.js';
import { Value } from '../../code/value.js';
import type { Call, Expression, Lambda } from '../../tree/expression.js';
import type { Binder } from '../../typing/binder.js';
import { type Argument, exactly } from '../../typing/define.js';
import type { Part } from '../array/arguments.js';

export const INDEX: Part = { type: INT, nullable: false };

/** A lambda with these parameters, of which it may leave out the last `optional`. */
export function lambdaOf(
  parameters: (args: readonly Expression[], binder: Binder) => readonly Part[],
  optional = 0,
): Argument {
  return {
    lambda(args, count, binder) {
      const parts = parameters(args, binder);
      return count <= parts.length && count >= parts.length - optional ? parts : undefined;
    },
  };
}

/** For `coerce`: the lambda, which comes second, gives a BOOLEAN. */
export function checkPredicate([collection, lambda]: readonly Expression[], binder: Binder): readonly Expression[] {
  const body = binder.expect((lambda as Lambda).args[0], exactly(BOOLEAN));
  return [collection, { ...(lambda as Lambda), args: [body], type: BOOLEAN }];
}

/** The lambda's result for these values or Datums. */
export function applyTo(context: Context, lambda: Expression, ...datums: readonly Result[]): Value {
  const args = (lambda as Lambda).parameters.map(({ name, type, nullable }, index) => {
    const given = datums[index];
    if (given instanceof Value) return given;
    const value = context.constant(name || 'element', given);
    return context.fromViews(type, { value }, nullable ? js`${value} === null` : undefined);
  });
  return context.apply(lambda, args);
}

const holdsCollection = (type: DataType): boolean =>
  containsType(type, ({ kind }) => kind === 'array' || kind === 'map');

/** A new array of the lambda's result for each index. */
export function collect(
  context: Context,
  length: Renderable,
  lambda: Expression,
  datumsAt: (index: Code) => Result[],
): Code {
  const results = context.constant('results', js`[]`);
  const nested = holdsCollection(lambda.type) ? context.variable('nested count', 0) : undefined;
  forEachIndex(context, length, (index) => {
    context.line(js`${results}.push(${applyTo(context, lambda, ...datumsAt(index)).orNull});`);
    if (nested)
      context.line(
        js`${nested} = ${invoke('checkElementCount', js`${nested} + ${invoke('nestedCount', js`${results}[${index}]`)}`)};`,
      );
  });
  return results;
}

/** An `emitLazily` whose result is null if any of the first `count` arguments is. */
export function overCollections(
  count: number,
  emit: (context: Context, collections: readonly Value[], rest: readonly Expression[], call: Call) => Result,
): (context: Context, call: Call) => Value {
  return (context, call) =>
    context.whenPresent(call.args.slice(0, count), call.type, (collections) =>
      context.toValue(emit(context, collections, call.args.slice(count), call), call.type),
    );
}
