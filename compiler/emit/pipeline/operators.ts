/** An optimized plan as the operators of runtime/plan/plan.ts. */

import type { Accumulator } from '../../../runtime/plan/plan.js';
import { type Code, type Fragment, js } from '../../code/code.js';
import { emitRowConverter } from '../../code/inputs.js';
import type { ModuleBuilder } from '../../code/module.js';
import { emitVersion } from '../../expressions/parameters.js';
import { repeatedAggregates } from '../../optimize/repeated-aggregates.js';
import { checkSupported } from '../../tree/columns.js';
import type { Attribute, Settings } from '../../tree/expression.js';
import { isDeterministic } from '../../tree/expression.js';
import {
  expressionOf,
  fieldsOf,
  inputsOf,
  isView,
  type Measure,
  metadataRead,
  outputOf,
  type Plan,
  type Process,
  type Query,
  type TableScan,
} from '../../tree/plan.js';
import { mapFrame, type WindowCall } from '../../tree/window.js';
import { countFilters, emitKeyFilter, joinProperties, originsOf } from './joins.js';
import { emitFileFilter, emitForDictionaries, emitProjection, emitRowFilter, kernelSpec } from './kernels.js';
import { mayHaveDictionaries } from './per-entry.js';
import { emitStandIn } from './table-rows.js';
import { textScanProperties } from './text-scan.js';

function positionsIn(plan: Plan): (column: Attribute) => number {
  const positions = new Map(outputOf(plan).map(({ id }, position) => [id, position]));
  return ({ id }) => positions.get(id) as number;
}

function accumulatorOf(
  { kind, inputs, ansi, options }: Measure,
  positionOf: (column: Attribute) => number,
): Accumulator {
  if (kind === 'countRows') return { kind };
  const columns = inputs.map(positionOf);
  if (kind === 'count' || kind === 'min' || kind === 'max') return { kind, column: columns[0] };
  return kind === 'sum' ? { kind, column: columns[0], ansi } : { kind, columns, ...options };
}

function windowCallOf({ kind, n, frame, ...call }: WindowCall, positionOf: (column: Attribute) => number): object {
  if (!frame) return { kind, n };
  const own =
    kind === 'nth'
      ? { kind, n, columns: call.inputs.map(positionOf) }
      : accumulatorOf({ ...call, kind: kind as Measure['kind'] }, positionOf);
  return { ...own, frame: mapFrame(frame, positionOf) };
}

/** What the operator's constant is called. */
function nameOf(plan: Plan): string {
  switch (plan.kind) {
    case 'range':
    case 'values':
    case 'fileCounts':
      return plan.kind;
    case 'union':
      return plan.name === undefined ? plan.kind : `${plan.name} view`;
    case 'rows':
      return `${plan.name} rows`;
    case 'held':
      return plan.name;
    case 'textScan':
      return `${plan.format} scan`;
    case 'tableScan': {
      const { reference, definition } = plan.table;
      return `${reference.kind === 'name' ? reference.parts.at(-1) : definition.format} scan`;
    }
    case 'process':
      return plan.steps.length === 0 ? 'picked' : hasFilter(plan) ? 'filtered' : 'computed';
    case 'explode':
      return 'exploded';
    case 'join':
      return 'joined';
    case 'aggregate':
      return 'aggregated';
    case 'sort':
      return 'sorted';
    case 'window':
      return 'windowed';
    case 'limit':
      return 'limited';
    case 'repartition':
      return 'repartitioned';
  }
}

const hasFilter = ({ steps }: Process): boolean => steps.some((step) => 'filter' in step);

/** The operator below can then give the names itself, unless it is a source, which finds its columns by theirs. */
function onlyRenames(plan: Process): boolean {
  if (plan.steps.length > 0 || inputsOf(plan.input).length === 0 || isView(plan.input)) return false;
  const [given, wanted] = [outputOf(plan.input), outputOf(plan)];
  return given.length === wanted.length && given.every(({ id }, index) => id === wanted[index].id);
}

export class OperatorEmitter {
  /** A schema is written out once, and later operators refer to it. */
  private readonly schemas = new Map<string, Code>();
  private joinsAbove = 0;
  /** Aggregates that give the same rows have the same number. */
  private readonly twins = new Map<Plan, number>();

  constructor(
    private readonly module: ModuleBuilder,
    private readonly settings: Settings,
  ) {}

  query(query: Query): Fragment {
    for (const kind of repeatedAggregates(query)) {
      const number = this.twins.size;
      for (const aggregate of kind) this.twins.set(aggregate, number);
    }
    return this.withSubqueries(query);
  }

  /** Its scalar subqueries run first. */
  private withSubqueries({ plan, scalars = new Map() }: Query): Fragment {
    const first = [...scalars].map(([id, query]) => ({
      query: this.withSubqueries(query),
      slot: this.module.computedSlot(id),
    }));
    return first.reduceRight<Fragment>((input, scalar) => {
      const name = this.module.names.fresh('with subquery');
      this.module.declare(
        js`const ${name} = ${{ kind: 'withScalar', ...scalar, input, schema: js`${input}.schema` }};`,
      );
      return name;
    }, this.emit(plan));
  }

  /** Each operator is a constant of its own, so that a pipeline reads from top to bottom. */
  private emit(plan: Plan, columns = outputOf(plan)): Fragment {
    if (plan.kind === 'process' && onlyRenames(plan)) return this.emit(plan.input, columns);
    const properties = this.propertiesOf(plan);
    const name = this.module.names.fresh(nameOf(plan));
    const schema = js`${fieldsOf(columns)}`;
    const operator = { kind: plan.kind, ...properties, schema: this.schemas.get(schema.text) ?? schema };
    if (!this.schemas.has(schema.text)) this.schemas.set(schema.text, js`${name}.schema`);
    this.module.declare(js`const ${name} = ${operator};`);
    return name;
  }

  private tableScan(scan: TableScan): object {
    const { name, table, output, unpruned, asOf, partitionFilter, dataFilter, keyFilters, target } = scan;
    const { module } = this;
    for (const column of output) checkSupported(column);
    return {
      name,
      table: table.reference,
      target,
      metadata: metadataRead(scan) && true,
      declared: table.declared ? module.hoist('declared columns', table.definition.schema) : undefined,
      order: table.assumedOrder?.matters ? table.assumedOrder.names : undefined,
      unpruned: unpruned && module.hoist('unpruned columns', fieldsOf(unpruned)),
      asOf: asOf && emitVersion(module, asOf),
      partitionFilter: partitionFilter && emitFileFilter(module, 'prune partitions', partitionFilter),
      dataFilter: dataFilter && emitFileFilter(module, 'prune files', dataFilter),
      keyFilters: keyFilters?.map((filter) => emitKeyFilter(module, filter)),
      rowFilters: scan.rowFilters?.map((filter) => emitRowFilter(module, output, filter)),
      computed: name === undefined ? undefined : emitStandIn(module, table.definition, output, this.settings),
    };
  }

  private propertiesOf(plan: Plan): object {
    const { module } = this;
    switch (plan.kind) {
      case 'range':
        return { start: plan.start, end: plan.end, step: plan.step, partitions: plan.partitions };
      case 'values':
        return { rows: plan.rows };
      case 'rows':
        return { name: plan.name, convert: emitRowConverter(module, plan.output, this.settings.timeZone) };
      case 'held':
        return { name: plan.name };
      case 'textScan': {
        const computed = emitStandIn(module, plan.folder.definition, plan.output, this.settings);
        return { name: plan.name, ...textScanProperties(module, plan), computed };
      }
      case 'tableScan':
        return this.tableScan(plan);
      case 'fileCounts':
        return { scan: this.emit(plan.scan) };
      case 'join': {
        this.joinsAbove++;
        const sides = { left: this.emit(plan.left), right: this.emit(plan.right) };
        this.joinsAbove--;
        return { ...sides, ...joinProperties(module, plan) };
      }
      case 'union':
        return { name: plan.name, inputs: plan.inputs.map((input) => this.emit(input.plan)) };
      case 'process':
      case 'explode':
      case 'aggregate':
      case 'sort':
      case 'window':
      case 'limit':
      case 'repartition':
        return { input: this.emit(plan.input), ...this.ownProperties(plan) };
    }
  }

  private ownProperties(plan: Extract<Plan, { input: Plan }>): object {
    const positionOf = positionsIn(plan.input);
    switch (plan.kind) {
      case 'process': {
        const [input, output] = [outputOf(plan.input), outputOf(plan)];
        const hint = hasFilter(plan) ? 'filter rows' : 'compute columns';
        const kernel = mayHaveDictionaries(plan.input)
          ? emitForDictionaries(this.module, hint, input, plan.steps, output)
          : emitProjection(this.module, hint, kernelSpec(input, plan.steps, output));
        const nondeterministic = !plan.steps.map(expressionOf).every(isDeterministic) || undefined;
        return {
          kernel,
          nondeterministic,
          filters: countFilters(plan),
          origins: this.joinsAbove > 0 ? originsOf(plan) : undefined,
        };
      }
      case 'explode':
        return { position: plan.position, outer: plan.outer };
      case 'aggregate':
        return {
          keys: plan.keys.length,
          twin: this.twins.get(plan),
          accumulators: plan.measures.map((measure) => accumulatorOf(measure, positionOf)),
        };
      case 'sort':
        return { keys: plan.keys.map((key) => ({ ...key, column: positionOf(key.column) })), global: plan.global };
      case 'window':
        return {
          partitionBy: plan.partitionBy.map(positionOf),
          orderBy: plan.orderBy.map((key) => ({ ...key, column: positionOf(key.column) })),
          calls: plan.calls.map((call) => windowCallOf(call, positionOf)),
          top: plan.top,
          clustered: plan.clustered,
        };
      case 'limit':
        return { limit: plan.limit, offset: plan.offset };
      case 'repartition':
        return { by: plan.by, partitions: plan.partitions };
    }
  }
}
