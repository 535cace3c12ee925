/** The filters and assignments of a kernel, for one row. The row loop and the batch loop both use this. */

import { type Code, invoke, join, js, not } from '../code/code.js';
import type { Context } from '../code/context.js';
import { Block } from '../code/writer.js';
import { cannotFail, presentWhere, runsOnNulls } from '../expressions/facts.js';
import { definitionOf } from '../functions/registry.js';
import { type Assignment, type Attribute, type Expression, isDeterministic, referencesOf } from '../tree/expression.js';
import { printExpression, printName } from '../tree/print.js';

export type KernelStep = { readonly filter: Expression } | { readonly assign: readonly Assignment[] };

export interface KernelSpec {
  readonly input: readonly Attribute[];
  /** In order. A step sees the input and all that has been assigned. */
  readonly steps: readonly KernelStep[];
  readonly output: readonly Attribute[];
}

export function expressionsOf(steps: readonly KernelStep[]): Expression[] {
  return steps.flatMap((step) => ('filter' in step ? step.filter : step.assign.map(({ expression }) => expression)));
}

/** The arguments that are evaluated whenever the call is, or would be but for a null among the others. */
function certainArguments(node: Expression): readonly Expression[] {
  if (node.kind !== 'call') return [];
  return definitionOf(node.name).emitLazily ? node.args.slice(0, 1) : node.args;
}

/** For each root, the subexpressions to compute before it because they recur, innermost first. */
function sharedSubexpressions(context: Context, roots: readonly Expression[]): Expression[][] {
  const uses = new Map<number, number>();
  const firstSeen = roots.map((root) => {
    const found: { node: Expression; identity: number }[] = [];
    const visit = (node: Expression): void => {
      if (node.kind !== 'call') return;
      const identity = context.identityOf(node);
      // What lies below a nondeterministic call is left alone, as a shared node there would be walked again and again.
      if (typeof identity !== 'number') return;
      uses.set(identity, (uses.get(identity) ?? 0) + 1);
      if (uses.get(identity) !== 1) return;
      for (const argument of certainArguments(node)) visit(argument);
      if (node !== root) found.push({ node, identity });
    };
    visit(root);
    return found;
  });
  return firstSeen.map((found) => found.filter(({ identity }) => uses.get(identity) !== 1).map(({ node }) => node));
}

const shortened = (label: string): string => (label.length > 200 ? `${label.slice(0, 200)}…` : label);

/** How a comment or an error names an assignment. */
export function labelOf({ attribute, expression }: Assignment): string {
  const sql = printExpression(expression);
  return shortened(sql === attribute.name ? sql : `${sql} AS ${printName(attribute.name)}`);
}

/** Writes the steps, and if any can fail, a `try` around them that names the failed expression in the error. */
export class StepWriter {
  private readonly labels: string[] = [];
  private readonly marks: [place: Block, statement: Code][] = [];
  private readonly current: Code;
  private readonly known = new Set<symbol>();

  constructor(
    private readonly context: Context,
    /** Binds an input column, just before the first expression that reads it. */
    private readonly load: (column: Attribute) => void,
  ) {
    this.current = context.names.fresh('step');
  }

  guard(body: () => void, row?: Code, onlyLabel?: Code): void {
    const { context } = this;
    const declaration = context.placeholder();
    const guarded = new Block();
    context.into(guarded, body);
    if (this.labels.length === 0) {
      context.include(guarded);
      return;
    }
    context.try(
      () => context.include(guarded),
      () => {
        let label = onlyLabel ?? js`${this.labels[0]}`;
        if (this.labels.length > 1) {
          declaration.items.push(js`let ${this.current} = 0;`);
          for (const [place, statement] of this.marks) place.items.push(statement);
          label = js`${context.hoist('steps', this.labels)}[${this.current}]`;
        }
        context.line(js`throw ${invoke('failedIn', js`error`, label, ...(row ? [row] : []))};`);
      },
    );
  }

  write(steps: readonly KernelStep[], reject: Code): void {
    const { context } = this;
    for (const step of steps) {
      const shared = sharedSubexpressions(context, expressionsOf([step]));
      if ('filter' in step) {
        this.filter(step.filter, shared[0], reject);
        continue;
      }
      for (const [index, { attribute, expression }] of step.assign.entries()) {
        this.begin(labelOf({ attribute, expression }), expression);
        for (const node of shared[index]) context.evaluate(node);
        context.bind(attribute, context.evaluate(expression, attribute.name));
        if (attribute.type.kind !== 'boolean' && runsOnNulls(expression, context.numberColumns))
          context.numberColumns.add(attribute.id);
        this.known.add(attribute.id);
      }
    }
    if (steps.length > 0) context.line(js``);
  }

  private filter(condition: Expression, shared: readonly Expression[], reject: Code): void {
    const { context } = this;
    const rejectIf = (tests: readonly Code[]): void =>
      context.if(join(tests, js` || `), () => context.line(js`${reject};`));
    this.begin(shortened(`WHERE ${printExpression(condition)}`), condition);
    const columns = presentWhere(condition);
    // A test that needs no null check goes first, since it is likely to drop more rows.
    const testsFirst = runsOnNulls(condition, context.numberColumns);
    // Nulls go first only where that cannot hide an error or skip a draw.
    if (!testsFirst && cannotFail(condition) && isDeterministic(condition)) {
      for (const column of columns) {
        const { isNull } = context.evaluate(column);
        if (isNull) rejectIf([isNull]);
        context.assumePresent(column);
      }
      if (condition.kind === 'call' && condition.name === 'isnotnull' && condition.args[0].kind === 'attribute') return;
    }
    for (const node of shared) context.evaluate(node);
    const passes = context.evaluate(condition);
    const tests = [passes.isNull ?? [], not(passes)].flat();
    rejectIf(testsFirst ? tests.reverse() : tests);
    for (const column of columns) context.assumePresent(column);
  }

  private begin(label: string, expression: Expression): void {
    const { context } = this;
    if ('args' in expression) context.comment(label);
    if (!cannotFail(expression)) {
      const index = this.labels.push(label) - 1;
      this.marks.push([context.placeholder(), js`${this.current} = ${index};`]);
    }
    for (const column of referencesOf(expression)) {
      if (!this.known.has(column.id)) this.load(column);
      this.known.add(column.id);
    }
  }
}
