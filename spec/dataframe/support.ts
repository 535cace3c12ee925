import { compile } from 'partex';

/** The last statement's result. */
export async function resultOf(pipeline, options = {}) {
  return (
    await (
      await compile(pipeline, { warehouse: options.warehouse, conf: options.conf })
    ).run({ threads: 1, ...options })
  ).at(-1);
}

export const rowsOf = async (pipeline, options?) => (await resultOf(pipeline, options)).rows;
