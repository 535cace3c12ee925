// The peer as a whole process: node duckdb-process.mjs THREADS SQL
import { DuckDBInstance } from '@duckdb/node-api';

const [threads, sql] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create(':memory:', { threads })).connect();
console.log(JSON.stringify((await connection.runAndReadAll(sql)).getRows().map((row) => row.map(String))));
