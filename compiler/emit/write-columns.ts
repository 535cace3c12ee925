/** How a batch loop writes a value to a new vector. */
import { childFields, FIXED_ARRAYS, type FixedLayout, layoutOf } from '../../runtime/batch/vector.js';
import { type Field, isNested } from '../../runtime/values/types.js';
import { Code, invoke, js, not } from '../code/code.js';
import { elementsOf } from '../code/elements.js';
import type { Value } from '../code/value.js';
import type { Block } from '../code/writer.js';
import { fitsLong, type Loop, Subsets } from './read-columns.js';

/** The rows of the new vector: those of the batch, or the elements of their arrays. */
export interface Rows {
  /** The one that is being written. */
  readonly index: Code;
  /** How many there are after the loop. */
  readonly count: Code;
  /** How many there is room for. */
  readonly capacity: Code;
  /** The statements that run when the capacity has grown, if it can. */
  readonly growth?: Block;
}

/** Declares memory before the loop. `regrow` makes it anew from its own name, with what it held. */
function allocate({ context, setup }: Loop, { growth }: Rows, hint: string, code: Code, regrow?: (name: Code) => Code) {
  if (!growth || !regrow) return context.into(setup, () => context.constant(hint, code));
  const name = context.into(setup, () => context.variable(hint, code));
  growth.items.push(js`${name} = ${regrow(name)};`);
  return name;
}

/** The same for a typed array. */
function allocateArray(loop: Loop, rows: Rows, hint: string, array: Code): Code {
  return allocate(loop, rows, hint, array, (old) => invoke('startingWith', array, old));
}

interface Sink {
  store(): void;
  storeNull?(): void;
  finish(validity: Code | undefined): Code;
}

function bytesSink(loop: Loop, rows: Rows, name: string, value: Value): Sink {
  const isText = value.type.kind === 'string' && !value.has('bytes');
  const create = js`new ${invoke(isText ? 'StringWriter' : 'BytesBuilder', rows.capacity)}`;
  const builder = allocate(loop, rows, `${name} out`, create);
  rows.growth?.items.push(js`${builder}.reserveRows(${rows.capacity});`);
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

function storeWide(loop: Loop, rows: Rows, name: string, value: Value, values: Code): void {
  const { context } = loop;
  const { index } = rows;
  const decimal = value.type.kind === 'decimal';
  if (!fitsLong(value.type) && !value.has('number')) {
    context.line(js`${invoke('writeInt128', values, index, value)};`);
    return;
  }
  if (!decimal && value.has('value') && !value.has('halves')) {
    context.line(js`${values}[${index}] = ${value};`);
    return;
  }
  const view = invoke('wordsOf', values);
  const words = allocate(loop, rows, `${name} out words`, view, () => view);
  const { low, high } = value.halves;
  const at = js`${index} * ${decimal ? 4 : 2}`;
  context.line(js`${words}[${at}] = ${low};`);
  context.line(js`${words}[${at} + 1] = ${high};`);
  if (decimal) context.line(js`${words}[${at} + 2] = ${words}[${at} + 3] = ${high} >> 31;`);
}

function fixedSink(loop: Loop, rows: Rows, name: string, value: Value, layout: FixedLayout): Sink {
  const { index, count, capacity } = rows;
  const slots = (size: Code): Code => (layout === 'int128' ? js`${size} * 2` : size);
  const values = allocateArray(
    loop,
    rows,
    `${name} out`,
    js`new ${Code.trusted(FIXED_ARRAYS[layout].name)}(${slots(capacity)})`,
  );
  const wide = layout === 'int64' || layout === 'int128';
  return {
    store: () =>
      wide ? storeWide(loop, rows, name, value, values) : loop.context.line(js`${values}[${index}] = ${value};`),
    finish: (validity) =>
      js`${{ values: count.text === 'length' ? values : js`${values}.subarray(0, ${slots(count)})`, validity }}`,
  };
}

function bitsSink(loop: Loop, rows: Rows, name: string, value: Value): Sink {
  const values = allocateArray(loop, rows, `${name} out`, invoke('createBitmap', rows.capacity));
  return {
    store: () => loop.context.line(js`${values}[${rows.index} >>> 3] |= +${value} << (${rows.index} & 7);`),
    finish: (validity) => js`${{ values, validity }}`,
  };
}

/** An inner loop writes each element to the child vector, which grows as it must. */
function arraySink(loop: Loop, rows: Rows, name: string, value: Value): Sink {
  const { context } = loop;
  const offsets = allocateArray(loop, rows, `${name} out offsets`, js`new Int32Array(${rows.capacity} + 1)`);
  const [count, capacity] = context.into(loop.setup, () => [
    context.variable(`${name} out count`, 0),
    context.variable(`${name} out capacity`, js`length * 2`),
  ]);
  const endRow = (): void => context.line(js`${offsets}[${rows.index} + 1] = ${count};`);
  let child: Code;
  return {
    store() {
      const elements = elementsOf(context, value);
      const needed = js`${count} + ${elements.length}`;
      let growth: Block;
      context.if(js`${needed} > ${capacity}`, () => {
        context.line(js`${capacity} = ${invoke('grownCapacity', needed)};`);
        growth = context.placeholder();
      });
      elements.each((element) => {
        child = writeColumn(loop, { index: count, count, capacity, growth }, `${name} element`, element);
        context.line(js`${count}++;`);
      });
      endRow();
    },
    storeNull: endRow,
    finish: (validity) =>
      invoke('nestedVector', [child], validity ?? js`undefined`, js`${offsets}.subarray(0, ${rows.count} + 1)`),
  };
}

/** Undefined for a value that is collected whole. */
function sinkFor(loop: Loop, rows: Rows, name: string, value: Value): Sink | undefined {
  const { type } = value;
  const layout = layoutOf(type);
  if (layout === 'bytes') return bytesSink(loop, rows, name, value);
  if (layout === 'bits') return bitsSink(loop, rows, name, value);
  if (layout !== 'nested' && layout !== 'boxed') return fixedSink(loop, rows, name, value, layout);
  const byElement = type.kind === 'array' && (value.has('elements') || !isNested(type.element));
  return byElement && value.constant !== null ? arraySink(loop, rows, name, value) : undefined;
}

/** The loop only notes where each value lies. They are copied afterwards, a child at a time. */
function writeCell(loop: Loop, rows: Rows, name: string, value: Value): Code {
  const { context } = loop;
  const { column, index: source } = value.view('cell');
  const type = context.module.hoistType(column.type);
  if (column instanceof Subsets) {
    const lists = allocate(loop, rows, `${name} entries`, js`[]`);
    context.line(js`${lists}.push(${value.isNull ? js`${value.isNull} ? null : ${source}` : source});`);
    return invoke('gatherElements', type, column.vector(), lists);
  }
  const sources = allocateArray(loop, rows, `${name} rows`, js`new Int32Array(${rows.capacity})`);
  context.line(js`${sources}[${rows.index}] = ${value.isNull ? js`${value.isNull} ? -1 : ${source}` : source};`);
  return invoke(value.isNull ? 'gatherOrNull' : 'gather', type, column.vector(), sources, rows.count);
}

/**
 * Stores the value in its row, and returns the finished vector, for after the loop. `isAlwaysNumber` says that it has
 * some number even where it is null.
 */
export function writeColumn(loop: Loop, rows: Rows, name: string, value: Value, isAlwaysNumber = false): Code {
  const { context } = loop;
  if (value.has('cell')) return writeCell(loop, rows, name, value);
  if (value.has('fields') && !value.isNull) {
    const write = (field: Field, at: number) => writeColumn(loop, rows, field.name, value.fields.at(at));
    return invoke('nestedVector', childFields(value.type).map(write));
  }
  if (typeof value.constant === 'string') return invoke('repeatedText', value.constant, rows.count);
  const sink = sinkFor(loop, rows, name, value);
  if (!sink) {
    const datums = allocate(loop, rows, `${name} out`, js`[]`);
    context.line(js`${datums}.push(${value.orNull});`);
    return invoke('vectorOf', context.module.hoistType(value.type), datums);
  }
  if (!value.isNull) {
    sink.store();
    return sink.finish(undefined);
  }
  // Where no row is dropped, a result that is null just where its inputs are takes their bitmaps.
  const bitmaps = rows.count.text === 'length' && context.nullBitmaps.get(value.isNull);
  if (bitmaps) {
    if (isAlwaysNumber) sink.store();
    else context.if(not(value.isNull), sink.store, sink.storeNull);
    return sink.finish(bitmaps.length === 1 ? bitmaps[0] : invoke('commonValidity', bitmaps, rows.count));
  }
  // Made beforehand: an allocation in the loop, however rare, makes V8 check every array again for each row.
  const bitmap = allocateArray(loop, rows, `${name} out validity`, invoke('fullBitmap', rows.capacity));
  const anyNull = context.into(loop.setup, () => context.variable(`${name} has null`, false));
  const storeNull = (): void => {
    context.line(js`${invoke('clearBit', bitmap, rows.index)};`);
    context.line(js`${anyNull} = true;`);
    sink.storeNull?.();
  };
  if (value.constant === null) storeNull();
  else context.if(value.isNull, storeNull, sink.store);
  return sink.finish(js`${anyNull} ? ${bitmap} : undefined`);
}
