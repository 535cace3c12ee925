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
    kernel: emitKernel(module, 'sift rows', kernelSpec([...input, number], steps, [number])),
  };
}
