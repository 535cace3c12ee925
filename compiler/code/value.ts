/** A value in generated code. An emitter asks for the view it needs, and is given a conversion only if it must be. */
import { childFields } from '../../runtime/batch/vector.js';
import type { DataType, Datum } from '../../runtime/values/types.js';
import { type Code, type Fragment, type HelperName, invoke, js, type Renderable } from './code.js';

/** A 64-bit integer as two int32. */
export interface Halves {
  readonly low: Code;
  readonly high: Code;
}

/** UTF-8 or binary data at `buffer[start .. end]`, not to be changed. */
export interface Bytes {
  readonly buffer: Code;
  readonly start: Code;
  readonly end: Code;
  /** Of a column in a batch loop: an object of this class, which all who read the column share during one batch. */
  readonly shared?: (name: HelperName) => Code;
}

/** A nested vector that a batch loop reads. */
export interface Column {
  readonly type: DataType;
  vector(): Code;
  /** The value in that row, of which the caller knows whether it is null. A null needs no such row. */
  valueAt(index: Code, isNull?: Code): Value;
  /** Another vector with the same rows, which is made from this one before the loop. */
  derive(type: DataType, vector: (source: Code) => Code): Column;
}

export interface Cell {
  readonly column: Column;
  readonly index: Code;
}

export interface Fields {
  at(index: number): Value;
}

export interface Entries {
  readonly length: Code;
  /** The element or the key (side 0), or a map's value (side 1), at a position from 0 that must exist. */
  at(side: number, position: Code): Value;
  /** Where an array's elements lie in a vector: `of` makes an array from a list of what `entry` gives, and copies none. */
  readonly subset?: { entry(position: Code): Code; of(entries: Code): Value };
}

export interface Elements {
  readonly length: Code;
  /** Writes a loop over them, calling `visit` once for its body. */
  each(visit: (element: Value) => void): void;
}

/** Each part is a name, a literal or as cheap: it may be written any number of times, or not at all. */
export interface Views {
  /** The Datum. */
  readonly value: Code;
  /** Of a `bigint` type that fits 64 bits, which a decimal does up to 18 digits. */
  readonly halves: Halves;
  /** Of a `bigint` type, as a double. A value that `has` this view is a safe integer, and not -0. */
  readonly number: Code;
  /** Of a STRING or BINARY. */
  readonly bytes: Bytes;
  /** Where a nested value lies. Nothing converts to this view. */
  readonly cell: Cell;
  /** Of a STRUCT that is not null. */
  readonly fields: Fields;
  /** Of an ARRAY or a MAP that is not null. */
  readonly entries: Entries;
  /** Of an ARRAY that is not null, and need not be built. Nothing converts to this view. */
  readonly elements: Elements;
}

export type ViewName = keyof Views;

/** The views that cost no conversion. A function is called on first use, and may write statements. */
export type NativeViews = { readonly [Name in ViewName]?: Views[Name] | (() => Views[Name]) };

/** A block of generated code, in which what was declared stays visible while it is open. */
export interface Scope {
  open: boolean;
}

/** What a value needs of the codegen context. */
export interface ValueHost {
  readonly scope: Scope;
  constant(hint: string, value: Fragment, qualifier?: string): Code;
  line(code: Code): void;
  scratch(hint: string, value: Code): Code;
}

interface ValueOptions {
  readonly hint?: string | undefined;
  readonly isNull?: Code | undefined;
  readonly constant?: Datum | undefined;
}

export class Value implements Renderable {
  /** A condition, or undefined for a value that cannot be null. The views of a null mean nothing. */
  readonly isNull: Code | undefined;
  /** Known for a literal, so that an emitter can specialize. */
  readonly constant: Datum | undefined;
  private readonly hint: string;
  private readonly made = new Map<ViewName, { view: Views[ViewName]; scope: Scope }>();

  constructor(
    private readonly host: ValueHost,
    readonly type: DataType,
    private readonly native: NativeViews,
    { hint = 'value', isNull, constant }: ValueOptions = {},
  ) {
    this.hint = hint;
    this.isNull = isNull;
    this.constant = constant;
  }

  has(name: ViewName): boolean {
    return this.native[name] !== undefined;
  }

  toCode(): Code {
    return this.view('value');
  }

  get halves(): Halves {
    return this.view('halves');
  }

  /** The nearest double, which is exact if the value `has('number')`. */
  get number(): Code {
    return this.view('number');
  }

  get bytes(): Bytes {
    return this.view('bytes');
  }

  get fields(): Fields {
    return this.view('fields');
  }

  get entries(): Entries {
    return this.view('entries');
  }

  /** The Datum or `null`, for a helper or an array. */
  get orNull(): Code {
    if (this.constant === null) return js`null`;
    return this.isNull ? js`(${this.isNull} ? null : ${this})` : this.toCode();
  }

  /** The same bits under another type, or with another null condition. */
  as(type: DataType, options: { readonly isNull?: Code | undefined } = { isNull: this.isNull }): Value {
    const native: Record<string, () => Views[ViewName]> = {};
    for (const name of Object.keys(this.native) as ViewName[]) if (this.has(name)) native[name] = () => this.view(name);
    const constant = options.isNull === this.isNull ? this.constant : undefined;
    return new Value(this.host, type, native, { hint: this.hint, isNull: options.isNull, constant });
  }

  view<Name extends ViewName>(name: Name): Views[Name] {
    const native = this.native[name] as Views[Name] | (() => Views[Name]) | undefined;
    if (native !== undefined && typeof native !== 'function') return native;
    let made = this.made.get(name);
    if (!made?.scope.open) {
      made = { view: native ? native() : this.convert(name), scope: this.host.scope };
      this.made.set(name, made);
    }
    return made.view as Views[Name];
  }

  private convert(name: ViewName): Views[ViewName] {
    if (name === 'bytes') return this.toBytes();
    if (name === 'halves') return this.toHalves();
    if (name === 'fields' || name === 'entries') return this.toParts(name);
    if (name === 'value')
      return this.host.constant(this.hint, this.toDatum(), this.type.kind === 'string' ? 'text' : 'value');
    if (this.type.kind === 'decimal' && this.type.precision > 18)
      return this.host.constant(this.hint, js`Number(${this})`, 'number');
    const { low, high } = this.halves;
    return this.host.constant(this.hint, js`${high} * 4294967296 + (${low} >>> 0)`, 'number');
  }

  private toParts(view: 'fields' | 'entries'): Fields | Entries {
    const datum = this.toCode();
    const part = (index: number, code: Code): Value => {
      const { name, type, nullable } = childFields(this.type)[index];
      const value = this.host.constant(name, code);
      return new Value(
        this.host,
        type,
        { value },
        { hint: name, isNull: nullable ? js`${value} === null` : undefined },
      );
    };
    if (view === 'fields') return { at: (index: number) => part(index, js`${datum}[${index}]`) };
    const sides = this.type.kind === 'map' ? [js`${datum}.keys`, js`${datum}.values`] : [datum];
    return { length: js`${sides[0]}.length`, at: (side, position) => part(side, js`${sides[side]}[${position}]`) };
  }

  private toDatum(): Code {
    if (this.type.kind === 'struct') return js`${this.type.fields.map((_, index) => this.fields.at(index).orNull)}`;
    if (this.has('bytes')) {
      const { buffer, start, end } = this.bytes;
      if (this.type.kind === 'string') return invoke('decodeUtf8', buffer, start, end);
      return js`${buffer}.subarray(${start}, ${end})`;
    }
    if (this.type.kind === 'decimal' && this.type.precision > 18 && this.has('number'))
      return js`BigInt(${this.number})`;
    const { low, high } = this.halves;
    return invoke('joinHalves', low, high);
  }

  private toHalves(): Halves {
    const { host, hint } = this;
    if (this.has('number')) {
      const { number } = this;
      return {
        low: host.constant(`${hint} low`, js`${number} | 0`),
        high: host.constant(`${hint} high`, js`Math.floor(${number} / 4294967296) | 0`),
      };
    }
    return {
      low: host.constant(`${hint} low`, invoke('splitHalves', this)),
      high: host.constant(`${hint} high`, invoke('highHalf')),
    };
  }

  private toBytes(): Bytes {
    if (this.type.kind !== 'string') return { buffer: this.toCode(), start: js`0`, end: js`${this}.length` };
    const scratch = this.host.scratch(`${this.hint} utf8`, js`new ${invoke('Utf8Scratch')}`);
    const end = this.host.constant(`${this.hint} end`, js`${scratch}.encode(${this})`);
    return { buffer: this.host.constant(`${this.hint} bytes`, js`${scratch}.bytes`), start: js`0`, end };
  }
}
