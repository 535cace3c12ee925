import { compile } from 'partex';

export async function processorFor(schema, query = 'SELECT * FROM t') {
  const processor = (await compile(`CREATE TEMPORARY VIEW t (${schema}) USING rows; ${query}`)).createProcessor();
  processor.initialize(0);
  return processor;
}
