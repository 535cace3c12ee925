// npm run coverage:functions
import { Spark } from '../spark/client.js';
import { coverageOf } from './coverage.js';

const spark = await Spark.connect('expressions');
const { families, total, present } = coverageOf(await spark.functions());
for (const { family, total: count, missing } of families) {
  const share = `${count - missing.length} of ${count}`.padStart(8);
  console.log(`${family.padEnd(12)}${share}${missing.length > 0 ? `  missing: ${missing.join(', ')}` : ''}`);
}
console.log(`${present} of ${total} scalar functions: ${((100 * present) / total).toFixed(1)}%`);
