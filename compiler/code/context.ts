/** Writes the statements that evaluate expressions for one row. Null handling and sharing are written here, once. */
import { LIMIT_EXCEEDED } from '../../runtime/values/conditions.js';
import { fail } from '../../runtime/values/error.js';
import { type DataType, type Datum, STRING } from '../../runtime/values/types.js';
import {
  type Attribute,
  type Call,
  childrenOf,
  type Expression,
  ExpressionNumbering,
  type Lambda,
} from '../tree/expression.js';
import { placed } from '../tree/source.js';
import { type Code, type Fragment, invoke, join, js, not } from './code.js';
import { literalViews } from './literals.js';
import { Merge } from './merge.js';
import type { ModuleBuilder } from './module.js';
import type { Names } from './names.js';
import type { PartitionState } from './state.js';
import { emitTransform } from './transform.js';
import { type NativeViews, type Scope, Value } from './value.js';
import { type Block, CodeWriter } from './writer.js';

/** An expression for the Datum, which is `null` for NULL if the signature says that it can be, or else a Value. */
export type Result = Code | Value;

/** How a function becomes code. The registry supplies it; see FunctionDefinition. */
export type CallEmitter = (context: Context, call: Call) => Result;

export interface ContextOptions {
  readonly module: ModuleBuilder;
  readonly state: PartitionState;
  readonly names: Names;
  readonly emitCall: CallEmitter;
  readonly resultName: (call: Call) => string;
  /** In a batch loop strings arrive and leave as bytes. */
  readonly batch: boolean;
}

/** Each block costs some ten frames of the stack, and a branch takes up to two. */
const MAX_BLOCKS = 260;

const isLeaf = (expression: Expression): boolean => !('args' in expression);

export class Context extends CodeWriter {
  scope: Scope = { open: true };
  readonly module: ModuleBuilder;
  /** The columns that hold some number even where they are null, as those in typed arrays do. */
  readonly numberColumns = new Set<symbol>();
  /** The conditions that hold in just those rows in which one of these bitmaps of the input has no bit. */
  readonly nullBitmaps = new Map<Code, readonly Code[]>();
  private readonly numbering = new ExpressionNumbering();
  private readonly bound = new Map<symbol, Value>();
  private readonly computed = new Map<number | Expression, { value: Value; scope: Scope }>();
  private readonly determinism = new Map<Expression, boolean>();
  private readonly openScopes: Scope[] = [];
  /** The call being emitted, what to name its result, and where it is null if its code runs there too. */
  private emitting: { call?: Call; hint: string; isNull?: Code | undefined } = { hint: 'value' };

  constructor(private readonly options: ContextOptions) {
    super(options.names);
    this.module = options.module;
    this.openScopes.push(this.scope);
  }

  // Evaluation

  bind(attribute: Attribute, value: Value): void {
    this.bound.set(attribute.id, value);
  }

  /** From here on the column is known not to be null. */
  assumePresent(column: Attribute): void {
    const value = this.evaluate(column);
    if (value.isNull) this.bind(column, value.as(value.type, {}));
  }

  /** Writes the code for an expression, unless an equal one has been computed in a block that is still open. */
  evaluate(expression: Expression, hint?: string): Value {
    switch (expression.kind) {
      case 'literal':
        return this.literal(expression.value, expression.type);
      case 'attribute': {
        const value = this.bound.get(expression.id);
        if (!value) throw new Error(`The column ${expression.name} is not an input here.`);
        return value;
      }
      case 'parameter': {
        const { name, computed } = expression;
        const slot = computed ? this.module.computedSlot(computed.id) : this.module.parameterSlot(expression);
        const datum = computed
          ? this.sharedState(name, js`${this.environment}.computed[${slot}]`, computed.id)
          : this.sharedState(`${name} parameter`, js`${this.environment}.parameters[${slot}]`, slot);
        return new Value(
          this,
          expression.type,
          { value: datum },
          { hint: expression.name, isNull: js`${datum} === null` },
        );
      }
      case 'transform':
        return emitTransform(expression);
      case 'lambda':
        throw new Error('A lambda is applied, not evaluated.');
      default:
        return this.evaluateCall(expression, hint);
    }
  }

  private evaluateCall(call: Call, hint = this.options.resultName(call)): Value {
    const identity = this.identityOf(call);
    const known = this.computed.get(identity);
    if (known?.scope.open) return known.value;
    const outer = this.emitting;
    this.emitting = { call, hint };
    try {
      const value = this.toValue(this.options.emitCall(this, call), call.type, call.nullable);
      this.computed.set(identity, { value, scope: this.scope });
      return value;
    } catch (error) {
      throw placed(error, call.span);
    } finally {
      this.emitting = outer;
    }
  }

  /** Equal expressions are one, but each occurrence of a nondeterministic one stands alone. */
  identityOf(expression: Expression): number | Expression {
    return this.isDeterministic(expression) ? this.numbering.of(expression) : expression;
  }

  private isDeterministic(node: Expression): boolean {
    let result = this.determinism.get(node);
    if (result === undefined) {
      result =
        (node.kind !== 'call' || node.deterministic) && childrenOf(node).every((each) => this.isDeterministic(each));
      this.determinism.set(node, result);
    }
    return result;
  }

  /** Evaluates a lambda's body, here, for these arguments. Surplus arguments are ignored. */
  apply(lambda: Expression, args: readonly Value[]): Value {
    const { parameters, args: body } = lambda as Lambda;
    return this.scoped(() => {
      for (const [index, parameter] of parameters.entries()) this.bind(parameter, args[index]);
      return this.evaluate(body[0]);
    });
  }

  // Making values

  /** What to name the result of the call that is being emitted. */
  get resultName(): string {
    return this.emitting.hint;
  }

  literal(datum: Datum, type: DataType): Value {
    const views = literalViews(this.module, type, datum, this.options.batch);
    return new Value(this, type, views, { isNull: datum === null ? js`true` : undefined, constant: datum });
  }

  /** Computes a Datum into a constant. If `nullable`, the code may give `null`. */
  toValue(result: Result, type: DataType, nullable = false): Value {
    if (result instanceof Value) return result;
    const { hint } = this.emitting;
    const value = this.constant(hint, result, type.kind === 'boolean' ? undefined : type.kind);
    return new Value(this, type, { value }, { hint, isNull: nullable ? js`${value} === null` : undefined });
  }

  /** A value from views that the emitter has already computed. */
  fromViews(type: DataType, views: NativeViews, isNull?: Code): Value {
    return new Value(this, type, views, { hint: this.emitting.hint, isNull });
  }

  /** The STRING that a helper gives as a Span. */
  fromSpan(span: Code): Value {
    const [buffer, start, end] = ['bytes', 'start', 'end'].map((part) =>
      this.names.fresh(`${this.resultName} ${part}`),
    );
    this.line(js`const ${{ buffer, start, end }} = ${span};`);
    const value = this.fromViews(STRING, { bytes: { buffer, start, end } });
    // A row's values go to the caller, who is given no part of the memory that spans share.
    return this.options.batch ? value : this.fromViews(STRING, { value: value.toCode() });
  }

  /** Calls a helper once, when the module loads: for a compiled pattern, a zone, a comparator. */
  hoist(hint: string, value: Fragment): Code {
    return this.module.hoist(hint, value);
  }

  // Branches

  /** One value from branches that each call `set`, with a Value or code that is not null. Where none does, it is null. */
  merge(type: DataType, nullable: boolean, body: (set: (result: Result) => void) => void): Value {
    const merge = new Merge(this, type, this.emitting.hint);
    body((result) => merge.set(result));
    return merge.finish(nullable);
  }

  /** Like `merge`, but `settle` also skips the rest, so any number of branches stay flat. No argument is null. */
  firstOf(type: DataType, nullable: boolean, body: (settle: (result?: Result) => void) => void): Value {
    const label = this.names.fresh(`${this.emitting.hint} done`);
    return this.merge(type, nullable, (set) =>
      this.block(js`${label}:`, () =>
        body((result) => {
          if (result) set(result);
          this.line(js`break ${label};`);
        }),
      ),
    );
  }

  /** Null if any argument is. As in Spark, those after a null one are not evaluated, so they cannot fail. */
  whenPresent(args: readonly Expression[], type: DataType, body: (values: Value[]) => Result): Value {
    const values: Value[] = [];
    const lastCall = args.findLastIndex((each) => !isLeaf(each));
    while (values.length < args.length && (values.length > lastCall || !values.at(-1)?.isNull)) {
      values.push(this.evaluate(args[values.length]));
    }
    if (values.some((value) => value.constant === null)) return this.literal(null, type);
    const nulls = values.flatMap(({ isNull }) => isNull ?? []);
    const present = (): Result => body(values.map((value) => (value.isNull ? value.as(value.type, {}) : value)));
    if (nulls.length === 0) return this.toValue(present(), type);
    if (values.length === args.length) {
      const isNull = this.anyOf(nulls);
      const merge = new Merge(this, type, this.emitting.hint);
      this.if(not(isNull), () => merge.set(present()));
      return merge.finish(isNull);
    }
    const conditions: (Code | undefined)[] = [];
    const merged = this.firstOf(type, true, (settle) => {
      this.if(join(nulls, js` || `), settle);
      for (const argument of args.slice(values.length)) {
        const value = this.evaluate(argument);
        conditions.push(value.isNull);
        if (value.constant === null) return;
        if (value.isNull) this.if(value.isNull, settle);
        values.push(value);
      }
      const result = present();
      if (result instanceof Value) conditions.push(result.isNull);
      settle(result);
    });
    if (merged.isNull) this.noteUnion(merged.isNull, [...nulls, ...conditions.flatMap((each) => each ?? [])]);
    return merged;
  }

  /** Like `whenPresent` with no branch, for arguments that hold some number even where they are null. */
  despiteNulls({ args, type }: Call, body: (values: Value[]) => Result): Value {
    const values = args.map((each) => this.evaluate(each));
    const nulls = values.flatMap(({ isNull }) => isNull ?? []);
    const isNull = nulls.length > 0 ? this.anyOf(nulls) : undefined;
    this.emitting.isNull = isNull;
    return this.toValue(body(values), type).as(type, { isNull });
  }

  /** Runs code that throws, if the condition holds and the call that is being emitted is not null. */
  failIf(condition: Code, failure: Code): void {
    const { isNull } = this.emitting;
    const operand = /\|\||\?/.test(condition.text) ? js`(${condition})` : condition;
    if (isNull) this.if(js`${operand} && ${not(isNull)}`, () => this.line(js`${failure};`));
    else this.line(js`if (${condition}) ${failure};`);
  }

  /** One condition for several null conditions. */
  private anyOf(nulls: readonly Code[]): Code {
    if (nulls.length === 1) return nulls[0];
    const isNull = this.constant(`${this.emitting.hint} is null`, join(nulls, js` || `));
    this.noteUnion(isNull, nulls);
    return isNull;
  }

  /** `isNull` holds just where any of `nulls` does. */
  private noteUnion(isNull: Code, nulls: readonly Code[]): void {
    if (nulls.every((each) => this.nullBitmaps.has(each)))
      this.nullBitmaps.set(isNull, [...new Set(nulls.flatMap((each) => this.nullBitmaps.get(each) ?? []))]);
  }

  // State

  /** The facts of the run: see Environment. */
  get environment(): Code {
    this.options.state.usesEnvironment = true;
    return js`environment`;
  }

  /** A variable of this call alone. `initial` runs for each partition, and may read `partitionIndex`. */
  mutableState(hint: string, initial: Code): Code {
    return this.options.state.variable(this.emitting.call, hint, initial);
  }

  /** A value that is set for each partition, and is shared by all who ask for this name. */
  sharedState(name: string, initial: Code, owner?: unknown): Code {
    return this.options.state.variable(owner, name, initial);
  }

  onPartitionInit(statement: Code): void {
    this.options.state.onPartitionInit(statement);
  }

  /** Working memory or a cache, of this place in the code alone. It must not affect any result. */
  scratch(hint: string, value: Code): Code {
    return this.options.state.constant(hint, value);
  }

  /** A seed of this call's own, different in each run. */
  randomSeed(): Code {
    return invoke('deriveSeed', js`${this.environment}.seed`, this.module.seedNumber(this.emitting.call?.occurrence));
  }

  // Scopes

  protected override inBraces<Returned>(block: Block, body: () => Returned): Returned {
    return super.inBraces(block, () => this.scoped(body));
  }

  /** Writes into an earlier place, where nothing that was declared since may be taken for visible. */
  revisit(place: Block, body: () => void): void {
    const hidden = this.openScopes.filter(({ open }) => open);
    for (const scope of hidden) scope.open = false;
    this.into(place, () => this.scoped(body));
    for (const scope of hidden) scope.open = true;
  }

  private scoped<Returned>(body: () => Returned): Returned {
    if (this.openScopes.length > MAX_BLOCKS)
      fail(LIMIT_EXCEEDED, `Branches and lambdas may nest about ${MAX_BLOCKS / 2} deep at most.`);
    const outer = this.scope;
    this.scope = { open: true };
    this.openScopes.push(this.scope);
    try {
      return body();
    } finally {
      this.scope.open = false;
      this.openScopes.pop();
      this.scope = outer;
    }
  }
}
