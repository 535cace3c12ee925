/** Errors as data, so that they keep their condition across threads and processes. */
import { PartexError } from '../../values/error.js';

export interface Failure {
  readonly message: string;
  readonly stack: string | undefined;
  readonly condition?: { readonly name: string; readonly sqlState: string };
}

export function toFailure(error: unknown): Failure {
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  if (!(error instanceof PartexError)) return { message, stack };
  return { message, stack, condition: { name: error.condition, sqlState: error.sqlState } };
}

export function fromFailure({ message, stack, condition }: Failure): Error {
  return Object.assign(condition ? new PartexError(condition, '') : new Error(), { message, stack });
}
