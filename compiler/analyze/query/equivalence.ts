import { typeName } from '../../../runtime/values/types.js';
import { type Expression, ExpressionNumbering } from '../../tree/expression.js';

const COMMUTATIVE = new Set(['+', '*', '=', '<=>', 'and', 'or', '&', '|', '^', 'greatest', 'least']);

/** Numbers expressions as GROUP BY matches them: `a + b` is `b + a`, and a lambda's parameter names do not matter. */
export class Equivalence extends ExpressionNumbering {
  private readonly parameters = new Map<symbol, string>();
  private depth = 0;

  protected override shapeOf(node: Expression): string | symbol {
    if (!('args' in node)) return (node.kind === 'attribute' && this.parameters.get(node.id)) || super.shapeOf(node);
    if (node.kind === 'lambda') {
      for (const [index, { id }] of node.parameters.entries()) this.parameters.set(id, `${this.depth}.${index}`);
      this.depth++;
      const body = this.of(node.args[0]);
      this.depth--;
      return `-> ${body}`;
    }
    const args = node.args.map((child) => this.of(child));
    if (COMMUTATIVE.has(node.name)) args.sort((left, right) => left - right);
    return JSON.stringify([node.name, typeName(node.type), args]);
  }
}
