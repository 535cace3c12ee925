/** How a batch loop reads a value from a vector, and writes one to a new vector. */
import { childFields, FIXED_ARRAYS, type FixedLayout, layoutOf } from '../../runtime/batch/vector.js';
import { type DataType, type Field, isNested } from '../../runtime/values/types.js';
import { Code, invoke, join, js, not, property } from '../code/code.js';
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

const fitsLong = (type: DataType): boolean => type.kind !== 'decimal' || type.precision <= 18;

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
class Subsets implements Column {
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

interface Sink {
  store(): void;
  storeNull?(): void;
  finish(validity: Code | undefined): Code;
}

function bytesSink(loop: Loop, name: string, value: Value): Sink {
  const isText = value.type.kind === 'string' && !value.has('bytes');
  const create = invoke(isText ? 'StringWriter' : 'BytesBuilder', js`length`);
  const builder = beforeLoop(loop, `${name} out`, () => js`new ${create}`)();
  return {
    store() {
      if (isText) return loop.context.line(js`${builder}.add(${value});`);
      const { buffer, start, end } = value.bytes;
      loop.context.line(js`${builder}.addBytes(${buffer}, ${start}, ${end});`);
    },
    storeNull: () => loop.context.line(js`${builder}.addEmpty();`),
    finish: (validity) => js`${builder}.finish(${validity ?? js``})`,
  };
}

function storeWide(loop: Loop, name: string, value: Value, values: Code, index: Code): void {
  const { context } = loop;
  const decimal = value.type.kind === 'decimal';
  if (!fitsLong(value.type) && !value.has('number')) {
    context.line(js`${invoke('writeInt128', values, index, value)};`);
    return;
  }
  if (!decimal && value.has('value') && !value.has('halves')) {
    context.line(js`${values}[${index}] = ${value};`);
    return;
  }
  const words = beforeLoop(loop, `${name} out words`, () => invoke('wordsOf', values))();
  const { low, high } = value.halves;
  const at = js`${index} * ${decimal ? 4 : 2}`;
  context.line(js`${words}[${at}] = ${low};`);
  context.line(js`${words}[${at} + 1] = ${high};`);
  if (decimal) context.line(js`${words}[${at} + 2] = ${words}[${at} + 3] = ${high} >> 31;`);
}

function sinkFor(
  loop: Loop,
  layout: FixedLayout | 'bits' | 'bytes',
  name: string,
  value: Value,
  index: Code,
  count: Code,
): Sink {
  const { context } = loop;
  if (layout === 'bytes') return bytesSink(loop, name, value);
  const allocate = (code: Code): Code => beforeLoop(loop, `${name} out`, () => code)();
  if (layout === 'bits') {
    const values = allocate(invoke('createBitmap', js`length`));
    return {
      store: () => context.line(js`${values}[${index} >>> 3] |= +${value} << (${index} & 7);`),
      finish: (validity) => js`${{ values, validity }}`,
    };
  }
  const slots = (rows: Code): Code => (layout === 'int128' ? js`${rows} * 2` : rows);
  const values = allocate(js`new ${Code.trusted(FIXED_ARRAYS[layout].name)}(${slots(js`length`)})`);
  const wide = layout === 'int64' || layout === 'int128';
  return {
    store: () =>
      wide ? storeWide(loop, name, value, values, index) : context.line(js`${values}[${index}] = ${value};`),
    finish: (validity) =>
      js`${{ values: count.text === 'length' ? values : js`${values}.subarray(0, ${slots(count)})`, validity }}`,
  };
}

/** The loop only notes where each value lies. They are copied afterwards, a child at a time. */
function writeCell(loop: Loop, name: string, value: Value, index: Code, count: Code): Code {
  const { context } = loop;
  const { column, index: source } = value.view('cell');
  if (column instanceof Subsets) {
    const lists = beforeLoop(loop, `${name} entries`, () => js`[]`)();
    context.line(js`${lists}.push(${value.isNull ? js`${value.isNull} ? null : ${source}` : source});`);
    return invoke('gatherElements', context.module.hoistType(column.type), column.vector(), lists);
  }
  const rows = beforeLoop(loop, `${name} rows`, () => js`new Int32Array(length)`)();
  context.line(js`${rows}[${index}] = ${value.isNull ? js`${value.isNull} ? -1 : ${source}` : source};`);
  return invoke(
    value.isNull ? 'gatherOrNull' : 'gather',
    context.module.hoistType(column.type),
    column.vector(),
    rows,
    count,
  );
}

/** Stores the value at `index`, and returns the finished vector of `count` rows, for after the loop. */
export function writeColumn(loop: Loop, name: string, value: Value, index: Code, count: Code): Code {
  const { context } = loop;
  if (value.has('cell')) return writeCell(loop, name, value, index, count);
  if (value.has('fields') && !value.isNull) {
    const write = (field: Field, at: number) => writeColumn(loop, field.name, value.fields.at(at), index, count);
    return invoke('nestedVector', childFields(value.type).map(write));
  }
  const layout = layoutOf(value.type);
  if (layout === 'nested' || layout === 'boxed') {
    const datums = beforeLoop(loop, `${name} out`, () => js`[]`)();
    context.line(js`${datums}.push(${value.orNull});`);
    return invoke('vectorOf', context.module.hoistType(value.type), datums);
  }
  const sink = sinkFor(loop, layout, name, value, index, count);
  if (!value.isNull) {
    sink.store();
    return sink.finish(undefined);
  }
  // Where no row is dropped, a result that is null just where its inputs are takes their bitmaps.
  const bitmaps = count.text === 'length' && context.nullBitmaps.get(value.isNull);
  if (bitmaps) {
    context.if(not(value.isNull), sink.store, sink.storeNull);
    return sink.finish(bitmaps.length === 1 ? bitmaps[0] : invoke('commonValidity', bitmaps, count));
  }
  // Made beforehand: an allocation in the loop, however rare, makes V8 check every array again for each row.
  const [bitmap, anyNull] = context.into(loop.setup, () => [
    context.constant(`${name} out validity`, invoke('fullBitmap', js`length`)),
    context.variable(`${name} has null`, false),
  ]);
  const storeNull = (): void => {
    context.line(js`${invoke('clearBit', bitmap, index)};`);
    context.line(js`${anyNull} = true;`);
    sink.storeNull?.();
  };
  if (value.constant === null) storeNull();
  else context.if(value.isNull, storeNull, sink.store);
  return sink.finish(js`${anyNull} ? ${bitmap} : undefined`);
}
