/** A call of arithmetic or a cast as it is emitted, and what it does with a value that does not fit. */
import type { DataType } from '../../../runtime/values/types.js';
import { type Code, type HelperName, helper, invoke, js } from '../../code/code.js';
import type { Context } from '../../code/context.js';
import { emitZone } from '../../code/inputs.js';
import type { Value } from '../../code/value.js';
import type { Call, Settings } from '../../tree/expression.js';
import { printType } from '../../tree/print.js';

/** An error; a wrapped value or null, as before ANSI mode; or null. */
export type Mode = 'ansi' | 'legacy' | 'try';

export function modeOf(name: string, settings: Settings): Mode {
  return name.startsWith('try_') ? 'try' : settings.ansi ? 'ansi' : 'legacy';
}

/** Code that throws. It is made only where it is needed. */
export type Failure = () => Code;

export class CheckedCall {
  constructor(
    readonly context: Context,
    readonly call: Call,
    readonly mode = modeOf(call.name, call.settings),
  ) {}

  /** For a check that Spark makes even without ANSI mode. */
  get strict(): CheckedCall {
    return this.mode === 'legacy' ? new CheckedCall(this.context, this.call, 'ansi') : this;
  }

  get zone(): Code {
    return emitZone(this.context.module, this.call.settings.timeZone);
  }

  overflow(name: HelperName, type: DataType = this.call.type): Failure {
    return () => invoke(name, printType(type));
  }

  /** The result, unless the condition holds: then an error in ANSI mode, and otherwise null. */
  unless(condition: Code | undefined, failure: Failure, type: DataType, result: () => Code | Value): Value {
    const { context } = this;
    const value = (): Value => context.toValue(result(), type);
    if (!condition) return value();
    if (this.mode !== 'ansi')
      return context.merge(type, true, (set) => context.if(js`!(${condition})`, () => set(value())));
    context.failIf(condition, failure());
    return value();
  }

  /** As `unless`, for a result that wraps around without ANSI mode. */
  wrapping(overflows: () => Code | undefined, failure: Failure, type: DataType, result: Code | Value): Value {
    return this.unless(this.mode === 'legacy' ? undefined : overflows(), failure, type, () => result);
  }

  /** The result of a helper that gives null for a value that it refuses. */
  orFail(result: Code, failure: Failure, type: DataType): Value {
    if (this.mode !== 'ansi') return this.context.toValue(result, type, true);
    return this.context.toValue(js`${result} ?? ${failure()}`, type);
  }

  /** The result of a helper that throws for a value that it refuses, which gives null instead if `caught`. */
  catching(result: Code, type: DataType, caught = this.mode === 'try'): Value {
    const { context } = this;
    if (!caught) return context.toValue(result, type);
    return context.merge(type, true, (set) => {
      context.try(
        () => set(context.toValue(result, type)),
        () => context.line(js`if (!(error instanceof ${helper('PartexError')})) throw error;`),
      );
    });
  }
}
