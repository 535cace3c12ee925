/** How a batch loop reads a value from a vector. */
import { childFields, FIXED_ARRAYS, layoutOf } from '../../runtime/batch/vector.js';
import { type DataType, type Field, isNested } from '../../runtime/values/types.js';
import { type Code, invoke, join, js, property } from '../code/code.js';
import type { Context } from '../code/context.js';
import { type Bytes, type Column, type Entries, type NativeViews, Value } from '../code/value.js';
import type { Block } from '../code/writer.js';
import type { Attribute } from '../tree/expression.js';

export interface Loop {
  readonly context: Context;
  /** Statements before the loop. */
  readonly setup: Block;
}

/** A constant before the loop, declared only if it is asked for. */
function beforeLoop({ context, setup }: Loop, hint: string, value: () => Code): () => Code {
  let name: Code | undefined;
  return () => {
    if (!name) {
      const code = value();
      name = context.into(setup, () => context.constant(hint, code));
    }
    return name;
  };
}

export const fitsLong = (type: DataType): boolean => type.kind !== 'decimal' || type.precision <= 18;

/** A vector that the loop reads, with the constants that it has been given before the loop. */
class LoopColumn implements Column {
  readonly type: DataType;
  private readonly constants = new Map<string, () => Code>();
  private readonly children: LoopColumn[] = [];

  constructor(
    readonly loop: Loop,
    readonly field: Field,
    readonly vector: () => Code,
  ) {
    this.type = field.type;
  }

  derive(type: DataType, vector: (source: Code) => Code): LoopColumn {
    const { loop, field } = this;
    return new LoopColumn(
      loop,
      { ...field, type },
      beforeLoop(loop, `${field.name} part`, () => vector(this.vector())),
    );
  }

  read(index: Code): Value {
    const { name, nullable } = this.field;
    if (!nullable) return this.valueAt(index);
    const validity = this.part('validity');
    const isNull = js`${validity} !== undefined && !${invoke('bitAt', validity, index)}`;
    return this.valueAt(index, this.loop.context.constant(`${name} is null`, isNull));
  }

  valueAt(index: Code, isNull?: Code): Value {
    const views = isNested(this.type) ? this.nestedViews(index, isNull) : this.scalarViews(index);
    return new Value(this.loop.context, this.type, views, { hint: this.field.name, isNull });
  }

  private constant(hint: string, value: () => Code): Code {
    const constant = this.constants.get(hint) ?? beforeLoop(this.loop, `${this.field.name} ${hint}`, value);
    this.constants.set(hint, constant);
    return constant();
  }

  part(name: 'values' | 'validity' | 'offsets'): Code {
    return this.constant(name, () => property(this.vector(), name));
  }

  child(index: number): LoopColumn {
    const field = childFields(this.type)[index];
    const name = this.type.kind === 'struct' ? field.name : `${this.field.name} ${field.name}`;
    this.children[index] ??= new LoopColumn(
      this.loop,
      { ...field, name },
      () => js`${this.vector()}.children[${index}]`,
    );
    return this.children[index];
  }

  /** A function from a row to its Datum. */
  reader(): Code {
    return this.constant('at', () =>
      invoke('rememberingReader', this.loop.context.module.hoistType(this.type), this.vector()),
    );
  }

  entries(length: Code, entry: (position: Code) => Code): Entries {
    return {
      length,
      at: (side, position) =>
        this.child(side).read(this.loop.context.constant(`${this.field.name} entry`, entry(position))),
      subset: { entry, of: (entries) => new Subsets(this).valueAt(entries) },
    };
  }

  private nestedViews(index: Code, isNull: Code | undefined): NativeViews {
    const { context } = this.loop;
    const { name, type } = this.field;
    const value = (): Code => {
      const read = this.reader();
      return context.constant(name, isNull ? js`${isNull} ? null : ${read}(${index})` : js`${read}(${index})`);
    };
    const cell = { column: this, index };
    if (type.kind === 'struct') return { value, cell, fields: { at: (field) => this.child(field).read(index) } };
    const entries = (): Entries => {
      const offsets = this.part('offsets');
      const first = context.constant(`${name} first`, js`${offsets}[${index}]`);
      const length = context.constant(`${name} size`, js`${offsets}[${index} + 1] - ${first}`);
      return this.entries(length, (position) => js`${first} + ${position}`);
    };
    return { value, cell, entries };
  }

  private scalarViews(index: Code): NativeViews {
    const { context } = this.loop;
    const { name, type } = this.field;
    const values = (): Code => this.part('values');
    const layout = layoutOf(type);
    if (layout === 'bytes') {
      const bounds = (): Code[] => [js`${this.part('offsets')}[${index}]`, js`${this.part('offsets')}[${index} + 1]`];
      const bytes = (): Bytes => {
        const [buffer, start, end] = [values(), ...bounds()];
        return {
          buffer,
          start: context.constant(`${name} start`, start),
          end: context.constant(`${name} end`, end),
          shared: (helper) => this.constant(helper, () => js`new ${invoke(helper)}`),
        };
      };
      const reader = (): Code =>
        this.constant('strings', () => js`new ${invoke('StringReader', js`${this.vector()}.values`)}`);
      const value = (): Code => context.constant(name, js`${reader()}.read(${join(bounds())})`, 'text');
      return type.kind === 'string' ? { bytes, value } : { bytes };
    }
    if (layout === 'bits') return { value: () => context.constant(name, invoke('bitAt', values(), index)) };
    if (!fitsLong(type)) return { value: () => context.constant(name, invoke('readInt128', values(), index)) };
    const value = (): Code =>
      context.constant(name, layout === 'int128' ? js`${values()}[${index} * 2]` : js`${values()}[${index}]`);
    if (layout !== 'int64' && layout !== 'int128') return { value };
    const words = (): Code => this.constant('words', () => invoke('wordsOf', js`${this.vector()}.values`));
    const width = layout === 'int64' ? 2 : 4;
    const fitsInt = type.kind === 'decimal' && type.precision <= 9;
    return {
      value,
      ...(fitsInt && { number: () => context.constant(name, js`${words()}[${index} * 4]`) }),
      halves: () => ({
        low: context.constant(`${name} low`, js`${words()}[${index} * ${width}]`),
        high: context.constant(`${name} high`, js`${words()}[${index} * ${width} + 1]`),
      }),
    };
  }
}

/** Arrays that each have some of the elements of a column of arrays. The index of one is an array of their entries. */
export class Subsets implements Column {
  readonly type: DataType;
  readonly vector: () => Code;

  constructor(private readonly whole: LoopColumn) {
    this.type = whole.type;
    this.vector = whole.vector;
  }

  derive(type: DataType, vector: (source: Code) => Code): Column {
    return new Subsets(this.whole.derive(type, vector));
  }

  valueAt(index: Code, isNull?: Code): Value {
    const { whole } = this;
    const { context } = whole.loop;
    const hint = whole.field.name;
    const value = (): Code => {
      const elements = js`${index}.map(${whole.child(0).reader()})`;
      return context.constant(hint, isNull ? js`${isNull} ? null : ${elements}` : elements);
    };
    const entries = whole.entries(js`${index}.length`, (position) => js`${index}[${position}]`);
    return new Value(context, this.type, { value, entries, cell: { column: this, index } }, { hint, isNull });
  }
}

export function readColumn(loop: Loop, column: Attribute, vector: Code): Value {
  if (layoutOf(column.type) in FIXED_ARRAYS) loop.context.numberColumns.add(column.id);
  const source = new LoopColumn(loop, column, () => vector);
  const value = source.read(js`row`);
  if (value.isNull) loop.context.nullBitmaps.set(value.isNull, [source.part('validity')]);
  return value;
}
