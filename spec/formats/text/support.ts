import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { js } from '../../../compiler/code/code.js';
import { instantiate, ModuleBuilder } from '../../../compiler/code/module.js';
import { emitTextReader, inferTextSchema } from '../../../compiler/formats/index.js';
import { parseSchema } from '../../../compiler/parse/index.js';
import { datumsOf } from '../../../runtime/batch/datums.js';
import { typeName } from '../../../runtime/values/types.js';
import { scratch } from '../../support/scratch.js';

let folder = '';
let files = 0;

export function saved(content) {
  folder ||= scratch();
  const path = join(folder, `input-${++files}`);
  writeFileSync(path, content);
  return { path, size: statSync(path).size, modified: 0 };
}

/** A new folder with these files, by their paths below it. */
export function folderOf(contents) {
  const root = scratch();
  for (const [name, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

export const optionSyntax = (options) => Object.entries(options).map(([key, value]) => ({ key, value: `${value}` }));

/** `only` names the columns that a query needs, each perhaps with a narrower type. */
export function source(format, schemaText, options = {}, { only = undefined, timeZone = 'UTC' } = {}) {
  const schema = parseSchema(schemaText);
  const columns = only
    ? only.map((name) => schema.find((field) => field.name === name) ?? parseSchema(name)[0])
    : schema;
  const module = new ModuleBuilder();
  const code = emitTextReader({
    format,
    options: optionSyntax(options),
    schema,
    columns,
    settings: { ansi: true, timeZone },
  });
  const name = module.names.fresh('reader');
  module.declare(js`const ${name} = ${code};`);
  const { reader } = instantiate(module.finish([name]));

  /** Reads the file in pieces that start at `cuts`, each as if in a thread of its own unless `inOneThread`. */
  async function readFile(file, cuts = [], inOneThread = false) {
    const result = { rows: [], notes: [], malformed: 0, pieces: [], batches: [] };
    const listener = { note: (note) => result.notes.push(note), malformed: (count) => (result.malformed += count) };
    const { splittable, state } = await reader.inspect(file, listener);
    const starts = [0, ...(splittable ? cuts : [])];
    for (const [index, start] of starts.entries()) {
      const piece = { path: file.path, fileSize: file.size, start, length: (starts[index + 1] ?? file.size) - start };
      const before = result.rows.length;
      for await (const batch of reader.read(piece, inOneThread ? state : JSON.parse(JSON.stringify(state)), listener)) {
        const values = columns.map(({ type }, column) => datumsOf(type, batch.columns[column], batch.length));
        for (let row = 0; row < batch.length; row++) result.rows.push(values.map((column) => column[row]));
        result.batches.push(batch);
      }
      result.pieces.push(result.rows.length - before);
    }
    return result;
  }
  const read = (content, cuts?) => readFile(saved(content), cuts);
  return { reader, columns, readFile, read, rows: async (content) => (await read(content)).rows };
}

export async function inferred(format, content, options = {}) {
  const notes = [];
  const settings = { ansi: true, timeZone: 'UTC' };
  const fields = await inferTextSchema(format, [content].flat().map(saved), optionSyntax(options), settings, (note) =>
    notes.push(note),
  );
  return { schema: fields.map(({ name, type }) => `${name} ${typeName(type)}`).join(', '), notes };
}
