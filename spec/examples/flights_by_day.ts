import { bucket, col, count, days, desc, read, table } from 'partex';

const flights = read
  .schema('date TIMESTAMP, delay BIGINT, distance BIGINT, origin STRING, destination STRING')
  .csv('${input}', { header: true });

export default [
  flights
    .filter(col('distance').gt(0))
    .writeTo('flights_by_day')
    .using('delta')
    .partitionedBy(days(col('date')), bucket(4, col('origin')))
    .option('path', '${output}')
    .createOrReplace(),

  table('flights_by_day').groupBy('origin').agg(count('*').as('flights')).orderBy(desc('flights'), 'origin').limit(3),
];
