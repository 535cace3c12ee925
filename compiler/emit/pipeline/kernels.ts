import { INT, STRING } from '../../../runtime/values/types.js';
import { type Code, type Fragment, invoke } from '../../code/code.js';
import type { ModuleBuilder } from '../../code/module.js';
import { binderFor } from '../../expressions/bind.js';
import { conjunctsOf } from '../../expressions/conditions.js';
import {
  type Assignment,
  type Attribute,
  attribute,
  type Expression,
  referencesOf,
  type Settings,
} from '../../tree/expression.js';
import { columnFor, type FilePredicate, type Step } from '../../tree/plan.js';
import { asDisplayed } from '../../typing/display.js';
import { emitKernel, type KernelSpec } from '../kernel.js';
import { splitByColumn } from './per-entry.js';

/** Assignments that do not read each other share a step, and with it their common subexpressions. */
export function kernelSpec(
  input: readonly Attribute[],
  steps: readonly Step[],
  output: readonly Attribute[],
): KernelSpec {
  const grouped: KernelSpec['steps'][number][] = [];
  let open: { assign: Assignment[]; ids: Set<symbol> } | undefined;
  for (const step of steps) {
    if ('filter' in step) {
      grouped.push(step);
      open = undefined;
      continue;
    }
    if (!open || referencesOf(step.expression).some(({ id }) => open?.ids.has(id))) {
      open = { assign: [], ids: new Set() };
      grouped.push({ assign: open.assign });
    }
    open.assign.push(step);
    open.ids.add(step.attribute.id);
  }
  return { input, steps: grouped, output };
}

/** A kernel that computes nothing needs no code. */
export function emitProjection(module: ModuleBuilder, hint: string, spec: KernelSpec): Code {
  if (spec.steps.length > 0) return emitKernel(module, hint, spec);
  const positions = new Map(spec.input.map(({ id }, position) => [id, position]));
  return invoke(
    'pickColumns',
    spec.output.map(({ id }) => positions.get(id)),
  );
}

/** For input whose strings may come with dictionaries. What depends on one such column gets a kernel of its own as well. */
export function emitForDictionaries(
  module: ModuleBuilder,
  hint: string,
  input: readonly Attribute[],
  steps: readonly Step[],
  output: readonly Attribute[],
): Code {
  const whole = emitProjection(module, hint, kernelSpec(input, steps, output));
  const { parts, rest } = splitByColumn(input, steps);
  if (parts.length === 0) return whole;
  const results = parts.map((part) => part.steps.map((step) => step.attribute));
  const emitted = parts.map(({ column, steps, isUnconditional }, at) => ({
    column: input.indexOf(column),
    nullable: column.nullable,
    kernel: emitKernel(module, `entries of ${column.name}`, kernelSpec([column], steps, results[at])),
    types: results[at].map(({ type }) => module.hoistType(type)),
    isUnconditional,
  }));
  const spec = kernelSpec([...input, ...results.flat()], rest, output);
  return invoke('oncePerEntry', whole, emitted, emitProjection(module, `${hint} by entry`, spec));
}

export function emitToText(module: ModuleBuilder, columns: readonly Attribute[], settings: Settings): Code {
  const binder = binderFor(settings, undefined);
  // A column that is selected twice is two columns here.
  const input = columns.map((column) => ({ ...column, id: Symbol(column.name) }));
  const steps: Step[] = [];
  const output = input.map((column) => columnFor(steps, column.name, asDisplayed(binder.cast(column, STRING))));
  return emitProjection(module, 'to text', kernelSpec(input, steps, output));
}

export function emitFileFilter(
  module: ModuleBuilder,
  hint: string,
  { facts, steps, keep, exact }: FilePredicate,
): Fragment {
  const input = facts.map(({ attribute }) => attribute);
  const kernel = emitKernel(module, hint, kernelSpec(input, steps, [keep]));
  return {
    facts: facts.map(({ fact }) => fact),
    kernel: exact
      ? kernel
      : invoke(
          'keepOnError',
          kernel,
          input.map(({ type }) => type),
        ),
  };
}

export function emitRowFilter(module: ModuleBuilder, scanned: readonly Attribute[], condition: Expression): Fragment {
  const input = referencesOf(condition);
  const number = attribute('number', INT, false);
  const steps = conjunctsOf(condition).map((filter) => ({ filter }));
  return {
    columns: input.map(({ id }) => scanned.findIndex((column) => column.id === id)),
    kernel: emitForDictionaries(module, 'sift rows', [...input, number], steps, [number]),
  };
}
