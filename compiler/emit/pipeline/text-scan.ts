/** The operator that reads CSV, JSON or text. */
import { FILE_OPTIONS } from '../../../runtime/plan/settings/options.js';
import { sameType } from '../../../runtime/values/types.js';
import type { ModuleBuilder } from '../../code/module.js';
import { emitTextReader } from '../../formats/index.js';
import { fold } from '../../tree/columns.js';
import { honouredOptions } from '../../tree/options.js';
import type { TextScan } from '../../tree/plan.js';
import { emitFileFilter } from './kernels.js';

export function textScanProperties(module: ModuleBuilder, scan: TextScan): object {
  const { path, options, output, folder, folderColumns, partitionFilter } = scan;
  const read = new Map(output.map(({ name, type }) => [fold(name), type]));
  const columns = scan.schema.flatMap((field) => {
    const type = read.get(fold(field.name));
    return type ? [sameType(type, field.type) ? field : { ...field, type }] : [];
  });
  const { format, text, schema, partitioning } = folder.definition;
  return {
    path,
    options: honouredOptions(FILE_OPTIONS, options),
    table: scan.isTable
      ? { reference: folder.reference, definition: { format, text, schema, partitioning } }
      : undefined,
    folderColumns: folderColumns?.length ? folderColumns : undefined,
    order: folder.assumedOrder?.matters ? folder.assumedOrder.names : undefined,
    partitionFilter: partitionFilter && emitFileFilter(module, 'prune partitions', partitionFilter),
    metadata: output.length > columns.length || undefined,
    badRecordsPath: options.find(({ key }) => fold(key) === 'badrecordspath')?.value,
    reader: emitTextReader({ ...scan, columns }),
  };
}
