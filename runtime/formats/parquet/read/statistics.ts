/** A row group's statistics, less everything that could be wrong. */

import { isUtf8 } from 'node:buffer';
import { datumAt } from '../../../batch/datums.js';
import { freshMemory } from '../../../batch/memory.js';
import type { ColumnStatistics } from '../../../plan/reader.js';
import { comparatorFor } from '../../../values/compare.js';
import { type Datum, isDatetime, isFloating } from '../../../values/types.js';
import type { Binding } from './bind.js';
import type { Calendar } from './calendar.js';
import { plainReader } from './encodings.js';
import { Unreadable } from './errors.js';
import type { Footer, RowGroup } from './footer.js';
import type { LeafBinding } from './leaf-reader.js';
import type { FileLeaf } from './schema.js';
import { copyOut, type Workspace } from './workspace.js';

/** Old writers compared everything as signed, which is the right order only for these. */
function hasSignedOrder({ physical, annotation }: FileLeaf): boolean {
  if (annotation.kind === 'integer') return annotation.signed;
  return physical !== 'BYTE_ARRAY' && physical !== 'FIXED_LEN_BYTE_ARRAY';
}

function decodeBound({ leaf, type, convert }: LeafBinding, bytes: unknown, work: Workspace): Datum | undefined {
  if (!(bytes instanceof Uint8Array)) return undefined;
  const isVariable = leaf.physical === 'BYTE_ARRAY';
  if (!isVariable && bytes.length !== Math.max(1, leaf.width)) return undefined;
  work.beginValues();
  try {
    const stored = isVariable
      ? { values: bytes, offsets: Int32Array.of(0, bytes.length) }
      : plainReader(work, leaf, { at: work.addressOf(bytes), size: bytes.length })(1);
    const vector = copyOut(convert(stored, 1, work), freshMemory);
    // A bound that was cut inside a character would move when decoded.
    return type.kind === 'string' && !isUtf8(vector.values as Uint8Array) ? undefined : datumAt(type, vector, 0);
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

export function statisticsOf(
  binding: Binding,
  group: RowGroup,
  footer: Footer,
  calendar: Calendar,
  work: Workspace,
): ColumnStatistics {
  if (binding.kind === 'group' || (binding.kind === 'missing' && binding.value !== null)) return {};
  if (binding.kind === 'missing' || binding.leaf.annotation.kind === 'null') return { nulls: group.rows };
  const { leaf, type } = binding;
  const stored = group.chunks[leaf.index].statistics ?? {};
  const counted = typeof stored.field_3 === 'number' ? stored.field_3 : -1;
  const nulls = leaf.definition === 0 ? 0 : counted >= 0 && counted <= group.rows ? counted : undefined;
  const known: { min?: Datum; max?: Datum; nulls?: number } = nulls === undefined ? {} : { nulls };
  // INT96 has no defined order, and rebasing does not keep one.
  if (leaf.physical === 'INT96' || (isDatetime(type) && calendar.days)) return known;

  const isSigned = hasSignedOrder(leaf);
  if (!isSigned && !footer.typeOrdered[leaf.index]) return known;
  const min = decodeBound(binding, stored.field_6 ?? (isSigned ? stored.field_2 : undefined), work);
  const max = decodeBound(binding, stored.field_5 ?? (isSigned ? stored.field_1 : undefined), work);
  if (Number.isNaN(min) || Number.isNaN(max)) return known;
  if (min !== undefined && max !== undefined && comparatorFor(type)(min, max) > 0) return known;
  if (min !== undefined) known.min = min;
  // Writers leave NaN, the largest value, out of the maximum.
  if (max !== undefined && !isFloating(type)) known.max = max;
  return known;
}
