/** Resolved statements. They mirror runtime/engine/plan.ts, with plans and expressions where that has kernels. */
import type * as runtime from '../../runtime/engine/plan.js';
import type { Settings } from './expression.js';
import type { FilePredicate, Query } from './plan.js';

interface Resolved {
  readonly query: Query;
  readonly survivors: Query;
  readonly rewrite: Query;
  readonly scope: FilePredicate;
}

type Planned<Statement> = {
  readonly [Key in keyof Statement as Exclude<Key, 'toText'>]: Key extends keyof Resolved ? Resolved[Key] : Statement[Key];
};

export type StatementPlan = Planned<runtime.Statement>;

export interface PlannedStatement {
  readonly plan: StatementPlan;
  readonly settings: Settings;
  /** The statement as written, where it came from SQL text. */
  readonly text?: string | undefined;
}
