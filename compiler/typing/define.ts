/** How a SQL function is written: one object, and one line in its family's list. */

import { DATATYPE_MISMATCH } from '../../runtime/values/conditions.js';
import { type Condition, subCondition } from '../../runtime/values/error.js';
import {
  containsType,
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  INT,
  isDatetime,
  isIntegral,
  isNumeric,
  isTimestamp,
  TIMESTAMP,
  typeName,
} from '../../runtime/values/types.js';
import type { HelperName } from '../code/code.js';
import type { Context, Result } from '../code/context.js';
import type { Value } from '../code/value.js';
import type { Call, Expression } from '../tree/expression.js';
import { CompileError, type Span } from '../tree/source.js';
import type { Binder } from './binder.js';
import type { Spelling } from './spelling.js';

/** A family of types that an argument may have. */
export interface TypeClass {
  readonly description: string;
  accepts(type: DataType): boolean;
  /** What a bare NULL, or a parameter, becomes. Absent: NULL is refused. */
  readonly fallback?: DataType;
  /** The implicit cast from a type that is not accepted as it is. */
  convert?(type: DataType): DataType | undefined;
}

/**
 * A type, which Spark's implicit casts lead to; a class; or a list, of which the first that fits is taken.
 * An interval type stands for all of its kind.
 */
export type Accepted = DataType | TypeClass | readonly Accepted[];

export type Argument =
  | Accepted
  /** Foldable, or else the given error. The function gets it as a literal; no other argument is sure to be one. */
  | { readonly constant: Accepted; readonly otherwise?: Condition }
  /** A lambda. Given the arguments before it and its number of parameters, says what they are, or refuses the number. */
  | { lambda(args: readonly Expression[], count: number, binder: Binder): readonly Omit<Field, 'name'>[] | undefined };

type Derived<Answer> = Answer | ((args: readonly Expression[], binder: Binder) => Answer);

export interface Signature {
  readonly args: readonly Argument[];
  readonly optional?: readonly Argument[];
  /** Any number more. */
  readonly rest?: Argument;
  /** Runs after the casts above, for rules across arguments: a common type, defaults, checks. */
  coerce?(args: readonly Expression[], binder: Binder): readonly Expression[];
  /** Not needed where `rewrite` always applies. */
  readonly returns?: Derived<DataType>;
  /**
   * With `emit` or `helper`: whether the result can be null although no argument is. Default: no.
   * With `emitLazily`: whether it can be null at all. Default: if any argument can.
   */
  readonly nullable?: Derived<boolean>;
}

/** What the reference says of a function or an aggregate. */
export interface Documented {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** One sentence, which names the arguments in backticks. */
  readonly summary: string;
  /** What follows SELECT, and its value as CAST AS STRING gives it in Spark. Executed by the tests. */
  readonly example?: readonly [sql: string, result: string | null];
  /** Where we knowingly differ from Spark, or refuse. */
  readonly differences?: string;
  /** Only rewrites and special syntax may call it. */
  readonly internal?: true;
}

/** The result never falls as this argument rises, so the bounds of a file's column give those of the result. */
export interface Monotonicity {
  readonly argument: number;
  /** The session's zone plays no part, so clocks that are put back do not either. */
  readonly inUtc?: true;
}

/** What the compiler needs to know of a function, other than its meaning. */
export interface Traits {
  /** For `struct` and its like: each argument as written is preceded by a literal with its name, or NULL. */
  readonly takesNames?: true;
  /** It depends on partition state, so each occurrence is evaluated. */
  readonly deterministic?: false;
  /** It depends on the run, or fails on purpose, so it is never evaluated at build time. */
  readonly foldable?: false;
  /** An argument may never run, or its failure may be caught, so an error in folding it waits for run time. */
  readonly conditional?: true;
  /** No value makes it fail, so a filter may be moved to where it sees more rows. */
  readonly cannotFail?: true | ((call: Call) => boolean);
  /** It holds while the other arguments are constant. */
  readonly monotone?: (call: Call) => Monotonicity | undefined;
  /** Its part in the name of a column that has no alias. */
  readonly spelling?: Spelling;
  /** What generated code calls its result. Default: its name. */
  readonly resultName?: string | ((call: Call) => string | undefined);
  /** Where the DataFrame function `name` takes a string for the text itself, and not for a column's name. */
  readonly takesText?: (index: number, name: string) => boolean;
  /** It takes options as a map of strings, which a builder may give as an object. */
  readonly takesOptions?: true;
}

/** Says the call in terms of other functions. A node used twice is evaluated once. Undefined keeps the call. */
type Rewrite<Returned> = (args: readonly Expression[], binder: Binder) => Returned;

interface ByRewrite {
  readonly rewrite: Rewrite<Expression>;
}

interface ByHelper {
  readonly rewrite?: Rewrite<Expression | undefined>;
  /** A runtime function from the arguments' Datums to the result's. It is not called if any is null. */
  readonly helper: HelperName;
}

export interface ByEmitter {
  readonly rewrite?: Rewrite<Expression | undefined>;
  /** Writes code for arguments that are not null. The context has dealt with those that are. */
  emit(context: Context, args: readonly Value[], call: Call): Result;
  /**
   * It is so cheap for numbers that a batch loop may run it on what lies under a null, and save a branch. It fails, if
   * at all, through `Context.failIf`.
   */
  readonly runsOnNulls?: true | ((call: Call) => boolean);
}

interface ByLazyEmitter {
  readonly rewrite?: Rewrite<Expression | undefined>;
  /** Writes all the code, for a function that decides what is evaluated and what a null means. */
  emitLazily(context: Context, call: Call): Result;
  /** It is null if any argument is, as a function with `emit` always is. */
  readonly propagatesNull?: true;
}

/** One member of a union, with none of the fields that only the others have. */
export type OneOf<Union, All = Union> = Union extends unknown
  ? Union & { readonly [Key in Exclude<All extends unknown ? keyof All : never, keyof Union>]?: never }
  : never;

/** What a function takes and gives. Functions that differ only in name can share one. */
export type Behaviour = Traits & { readonly signature: Signature } & OneOf<
    ByRewrite | ByHelper | ByEmitter | ByLazyEmitter
  >;

export type FunctionDefinition = Documented & Behaviour;

export function defineFunction(definition: FunctionDefinition): FunctionDefinition {
  return definition;
}

export function byNameAndAlias<Definition extends Documented>(
  definitions: readonly Definition[],
): ReadonlyMap<string, Definition> {
  const table = new Map<string, Definition>();
  for (const definition of definitions) {
    for (const name of [definition.name, ...(definition.aliases ?? [])]) {
      if (table.has(name)) throw new Error(`The function ${name} is defined twice.`);
      table.set(name, definition);
    }
  }
  return table;
}

export function argumentAt({ args, optional = [], rest }: Signature, index: number): Argument | undefined {
  return args[index] ?? optional[index - args.length] ?? rest;
}

/** For `takesText`. */
export const firstArgument = (index: number): boolean => index === 0;
export const laterArguments = (index: number): boolean => index > 0;

/** For `monotone`: of a function that rises with a date or a timestamp. */
export function risesWithTime(monotonicity: Monotonicity): (call: Call) => Monotonicity | undefined {
  return ({ args }) => (isDatetime(args[monotonicity.argument].type) ? monotonicity : undefined);
}

export const ANY: TypeClass = { description: 'any type', accepts: () => true };

export const ORDERABLE: TypeClass = {
  description: 'a type that can be ordered',
  accepts: (type) => !containsType(type, ({ kind }) => kind === 'map' || kind === 'interval'),
};

export function checkOrderable(type: DataType, use: string, span: Span | undefined): void {
  if (ORDERABLE.accepts(type)) return;
  const message = `${use} needs values that can be ordered, and those of ${typeName(type)} cannot.`;
  throw new CompileError(subCondition(DATATYPE_MISMATCH, 'INVALID_ORDERING_TYPE'), message, span);
}

export const NUMERIC: TypeClass = {
  description: 'a number',
  accepts: isNumeric,
  fallback: DOUBLE,
  convert: ({ kind }) => (kind === 'string' ? DOUBLE : undefined),
};

export const INTEGRAL: TypeClass = { description: 'an integer', accepts: isIntegral, fallback: INT };

export const ANY_DECIMAL: TypeClass = {
  description: 'a DECIMAL',
  accepts: ({ kind }) => kind === 'decimal',
  fallback: decimalType(38, 18),
  convert: ({ kind }) => (kind === 'string' ? decimalType(38, 18) : undefined),
};

export const ANY_TIMESTAMP: TypeClass = {
  description: 'a timestamp',
  accepts: isTimestamp,
  fallback: TIMESTAMP,
  convert: ({ kind }) => (kind === 'string' || kind === 'date' ? TIMESTAMP : undefined),
};

export const ANY_ARRAY: TypeClass = { description: 'an ARRAY', accepts: ({ kind }) => kind === 'array' };
export const ANY_MAP: TypeClass = { description: 'a MAP', accepts: ({ kind }) => kind === 'map' };

/** The type with no implicit cast, but from NULL. */
export function exactly(type: DataType): TypeClass {
  return { description: typeName(type).toUpperCase(), accepts: ({ kind }) => kind === type.kind, fallback: type };
}

/** The type of an argument, for `returns`. */
export function typeOfArgument(index: number): (args: readonly Expression[]) => DataType {
  return (args) => args[index].type;
}
