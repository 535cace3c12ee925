/** What SET and `--conf` can set: the keys of Spark 4.1, of its Delta and Iceberg extensions, and our own. */
import { INVALID_CONF_VALUE } from '../../values/conditions.js';
import { FLAG, FOLDER, oneOf, POSITIVE, SIZE_OR_NEVER, size, TEXT, TIME_ZONE, WHOLE, WHOLE_BIGINT } from './forms.js';
import { honoured, inert, refused, refusedWhere, type Scope } from './scope.js';

const SQL = 'spark.sql.';
const DELTA = 'spark.databricks.delta.';
const CATALOG = 'spark.sql.catalog.*.';

export const RETENTION_CHECK = 'spark.databricks.delta.retentionDurationCheck.enabled';
export const OVERWRITE_MODE = oneOf('static', 'dynamic');
export const REBASE_MODE = oneOf('CORRECTED', 'LEGACY', 'EXCEPTION');
export const FILE_LAYOUT =
  'Data files are Snappy Parquet, sized by partex.write.targetFileBytes. Their rows are the same.';

const LANGUAGE = {
  'spark.sql.ansi.enabled': honoured(FLAG, 'true', 'Whether overflow and bad casts are errors', { fixedAs: 'ansi' }),
  'spark.sql.session.timeZone': honoured(TIME_ZONE, 'UTC', "The session's time zone", { fixedAs: 'timeZone' }),
  'spark.sql.binaryOutputStyle': honoured(
    oneOf('UTF-8', 'BASIC', 'BASE64', 'HEX', 'HEX_DISCRETE'),
    'HEX_DISCRETE',
    'How to_csv writes a BINARY',
    { fixedAs: 'binaryStyle' },
  ),
  'spark.sql.sources.default': honoured(TEXT, 'delta', 'The format of a new table that names none', {
    fixedAs: 'defaultFormat',
  }),
  ...refused(
    SQL,
    `caseSensitive parser.escapedStringLiterals parser.quotedRegexColumnNames ansi.doubleQuotedIdentifiers
     ansi.enforceReservedKeywords ansi.relationPrecedence function.concatBinaryAsString function.eltOutputAsString
     charAsVarchar preserveCharVarcharTypeInfo stableDerivedColumnAlias.enabled legacy.*
     optimizer.decorrelateSubqueryLegacyIncorrectCountHandling.enabled
     optimizer.decorrelateExistsSubqueryLegacyIncorrectCountHandling.enabled`,
    ['false'],
  ),
  ...refused(
    SQL,
    `decimalOperations.allowPrecisionLoss groupByOrdinal orderByOrdinal groupByAliases chunkBase64String.enabled
     icu.caseMappings.enabled readSideCharPadding jsonGenerator.ignoreNullFields json.enablePartialResults
     json.enableExactStringParsing lateralColumnAlias.enableImplicitResolution retainGroupColumns
     analyzer.preferColumnOverLcaInArrayIndex defaultColumn.useNullsForMissingDefaultValues mapZipWithUsesJavaCollections
     enforceTypeCoercionBeforeUnionDeduplication.enabled prioritizeOrdinalResolutionInSort.enabled
     legacy.sizeOfNull legacy.followThreeValuedLogicInArrayExists legacy.literal.pickMinimumPrecision`,
    ['true'],
  ),
  ...refused(SQL, 'storeAssignmentPolicy', ['ANSI']),
  ...refused(SQL, 'legacy.timeParserPolicy legacy.ctePrecedencePolicy', ['CORRECTED']),
  ...refused(SQL, 'mapKeyDedupPolicy', ['EXCEPTION']),
  ...refused(SQL, 'timestampType', ['TIMESTAMP_LTZ'], 'Write TIMESTAMP_NTZ where you mean it.'),
  ...refused(SQL, 'columnNameOfCorruptRecord', ['_corrupt_record'], 'Use the option of that name.'),
  ...refused(SQL, 'timeTravelTimestampKey', ['timestampAsOf']),
  ...refused(SQL, 'timeTravelVersionKey', ['versionAsOf']),
  'spark.sql.variable.substitute': honoured(FLAG, 'true', 'With false, `${name}` in a string is only text', {
    fixedAs: 'substitutes',
  }),
  ...inert(
    SQL,
    `allowNamedFunctionArguments runSQLOnFiles crossJoin.enabled operatorPipeSyntaxEnabled scripting.* tvf.* udt.*
     pivotMaxValues transposeMaxValues cteRecursion* view.maxNestedViewDepth defaultColumn.enabled geospatial.enabled
     timeType.enabled sources.validatePartitionColumns legacy.setCommandRejectsSparkCoreConfs legacy.allowUntypedScalaUDF`,
    'It only decides whether Spark refuses a statement.',
  ),
};

const PARTITIONS = {
  'spark.sql.files.maxPartitionBytes': honoured(size(1), '128m', 'The most input in one partition'),
  'spark.sql.files.openCostInBytes': honoured(size(0), '4m', 'What each file adds to the size of its partition'),
  'spark.sql.files.minPartitionNum': honoured(
    POSITIVE,
    undefined,
    'How many partitions to aim for, by default leafNodeDefaultParallelism. A stage uses no more threads than it has partitions.',
  ),
  'spark.sql.files.maxPartitionNum': honoured(POSITIVE, undefined, 'The most partitions to cut files into'),
  'spark.sql.leafNodeDefaultParallelism': honoured(
    POSITIVE,
    undefined,
    'The partitions of a range, by default spark.default.parallelism',
  ),
  'spark.default.parallelism': honoured(POSITIVE, '8', 'Stands where Spark would use the number of cores'),
  'spark.sql.shuffle.partitions': honoured(POSITIVE, '200', 'The partitions after a repartition that names no number'),
};

const ENGINE = {
  'partex.engine.bytesPerThread': honoured(
    size(1),
    '12m',
    'How much CSV makes one more thread worth starting. A byte of Parquet counts as 4.',
  ),
  'partex.engine.operatorMemory': honoured(
    size(1),
    '128m',
    'What a sort, an aggregate, a window or a join holds in one thread before it spills. At most 1 GiB is used.',
  ),
  'partex.engine.exactWindowRows': honoured(
    WHOLE,
    undefined,
    "Set this to trade last digits for speed: in a window's key of more rows, a statistic such as stddev over a wide sliding frame is not computed in Spark's order.",
  ),
  'partex.engine.partBytes': honoured(
    size(1),
    '2m',
    'Joins, aggregates and sorts divide their rows into parts of about this size, which should fit the cache.',
  ),
  'spark.sql.autoBroadcastJoinThreshold': honoured(
    SIZE_OR_NEVER,
    '64m',
    'A side of a join that takes no more memory than this is shared by all tasks. With -1, only a hint shares one.',
  ),
  'partex.spark.node': honoured(TEXT, 'node', "Where Node is on Spark's executors"),
  'spark.local.dir': honoured(
    TEXT,
    undefined,
    "Where all temporary files go, by default the system's folder. Of several folders, the first counts. A failure there is SPILL_FAILED.",
  ),
  ...inert(
    'spark.',
    `app.* master submit.* driver.* executor.* task.* stage.* scheduler.* speculation* dynamicAllocation.* memory.* cores.max
     shuffle.* reducer.* broadcast.* storage.* io.* rdd.* serializer* kryo* network.* rpc.* port.* blockManager.* locality.*
     ui.* eventLog.* history.* log* metrics.* jars* files* archives pyspark.* python.* executorEnv.* yarn.* kubernetes.*
     authenticate* ssl.* kerberos.* cleaner.* excludeOnFailure.* decommission.* redaction.* plugins extraListeners`,
    'It sets up a cluster, and goes to spark-submit under --engine spark.',
  ),
  ...inert(
    SQL,
    `adaptive.* optimizer.* cbo.* codegen.* statistics.* analyzer.* planner.* exchange.* join.* sort.* limit.* subquery.*
     execution.* bucketing.* sources.bucketing.* sources.v2.* sources.parallelPartitionDiscovery.* subexpressionElimination.*
     inMemory* cache.* defaultCacheStorageLevel columnVector.* *Exec.buffer.* objectHashAggregate.* shuffle* broadcast*
     maxBroadcastTableSize maxSinglePartitionBytes maxConcurrentOutputFileWriters
     metadataCacheTTLSeconds session.localRelation* constraintPropagation.enabled *.filterPushdown* *.aggregatePushdown
     *VectorizedReader *.columnarReaderBatchSize parquet.recordLevelFilter.enabled parquet.pushdown.* json.useUnsafeRow
     csv.parser.inputBufferSize sources.commitProtocolClass sources.outputCommitterClass parquet.output.committer.class
     sources.useV1SourceList sources.ignoreDataLocality planChangeLog.* requireAllClusterKeys* defaultSizeInBytes`,
    "It tunes Spark's own planner or executors.",
  ),
  ...inert(
    SQL,
    `catalogImplementation globalTempDatabase streaming.* pipelines.* hive.* orc.* avro.* xml.* variant.* collation.* pyspark.* connect.* classic.* thriftServer.* thriftserver.*
     ui.* repl.* cli.* debug* event.* error.* redaction.* maven.* artifact.* maxMetadataStringLength maxPlanStringLength
     stackTracesInDataFrameContext extendedExplainProviders queryExecutionListeners datetime.java8API.enabled
     sources.disabledJdbcConnProviderList legacy.db2.* legacy.mssqlserver.* legacy.mysql.* legacy.oracle.* legacy.postgres.*
     legacy.hive.* legacy.execution.* legacy.viewSchema* legacy.histogramNumericPropagateInputType legacy.replaceDatabricksSparkAvro.enabled`,
    'It belongs to a part of Spark that partex does not have.',
  ),
  ...inert(SQL, 'extensions*', 'Delta and Iceberg are built in.'),
};

/** Spark passes on what follows `spark.hadoop.`, and Hadoop takes each setting for one bucket too. */
const s3a = (name: string) => ({
  aliases: [`spark.hadoop.fs.s3a.${name}`, `fs.s3a.bucket.*.${name}`, `spark.hadoop.fs.s3a.bucket.*.${name}`],
});

const FILES = {
  'spark.sql.parquet.mergeSchema': honoured(FLAG, 'false', "Take a foreign directory's columns from all its files"),
  'spark.sql.sources.partitionColumnTypeInference.enabled': honoured(
    FLAG,
    'true',
    "With false, a foreign directory's partition values are strings",
  ),
  ...refused(
    SQL,
    `files.ignoreCorruptFiles files.ignoreMissingFiles parquet.binaryAsString parquet.int96TimestampConversion
     parquet.reader.respectUnknownTypeAnnotation.enabled`,
    ['false'],
  ),
  'spark.sql.parquet.datetimeRebaseModeInRead': honoured(
    REBASE_MODE,
    'CORRECTED',
    'With LEGACY, old dates and timestamps are in the Julian calendar, in files that do not say. With EXCEPTION, they are an error there.',
  ),
  'spark.sql.parquet.int96RebaseModeInRead': honoured(REBASE_MODE, 'CORRECTED', 'The same, for INT96 timestamps'),
  ...refused(SQL, 'parquet.int96AsTimestamp parquet.inferTimestampNTZ.enabled', ['true']),
  ...inert(SQL, 'files.ignoreInvalidPartitionPaths', 'A file at such a path is always an error.'),
  ...inert(SQL, 'csv.parser.columnPruning.enabled', 'Which records are malformed never depends on the columns read.'),
  ...inert(SQL, 'parquet.respectSummaryFiles', 'A summary file only saves reading footers.'),
  ...inert(SQL, 'parquet.fieldId.*', 'Columns are matched by id exactly where their table gives them ids.'),
  ...inert(
    SQL,
    'parquet.datetimeRebaseModeInWrite parquet.int96RebaseModeInWrite',
    "Files are written in today's calendar and say so, so that Spark reads the same values.",
  ),
  ...inert(
    SQL,
    `parquet.compression.codec parquet.outputTimestampType parquet.writeLegacyFormat files.maxRecordsPerFile
     iceberg.compression-* iceberg.distribution-mode iceberg.advisory-partition-size`,
    FILE_LAYOUT,
  ),
  'fs.s3a.endpoint': honoured(TEXT, undefined, 'The store of S3 paths', s3a('endpoint')),
  'fs.s3a.endpoint.region': honoured(TEXT, undefined, 'Its region', s3a('endpoint.region')),
  'fs.s3a.connection.ssl.enabled': honoured(
    FLAG,
    'true',
    'Whether an endpoint with no scheme is https',
    s3a('connection.ssl.enabled'),
  ),
  'fs.s3a.path.style.access': honoured(
    FLAG,
    undefined,
    'Whether the bucket goes in the path, as by default it does with an endpoint',
    s3a('path.style.access'),
  ),
  'fs.s3a.access.key': honoured(TEXT, undefined, "A key for S3, in place of the environment's", {
    ...s3a('access.key'),
    secret: true,
  }),
  'fs.s3a.secret.key': honoured(TEXT, undefined, 'With that key', { ...s3a('secret.key'), secret: true }),
  'fs.s3a.session.token': honoured(TEXT, undefined, 'With that key', { ...s3a('session.token'), secret: true }),
  ...refused(
    '',
    'fs.s3a.*assumed.role.arn spark.hadoop.fs.s3a.*assumed.role.arn',
    [],
    'Assume the role in an AWS profile.',
  ),
  ...refused('', 'fs.s3a.*encryption* spark.hadoop.fs.s3a.*encryption*', [], "Use the bucket's default encryption."),
  ...inert(
    '',
    'spark.hadoop.fs.* fs.*',
    "It tunes Hadoop's own clients. The rest of S3 is set up by the AWS_* environment variables.",
    { warns: true },
  ),
  ...inert('spark.hadoop.', 'mapreduce.* hive.* parquet.*', "It tunes Hadoop's libraries, which partex does not use."),
};

const TABLES = {
  'spark.sql.sources.partitionOverwriteMode': honoured(
    OVERWRITE_MODE,
    'static',
    'With dynamic, an overwrite replaces only the partitions that it writes to',
  ),
  'partex.write.targetFileBytes': honoured(
    size(1),
    '128m',
    'Where a data file rolls over, and what compaction aims for',
  ),
  'spark.databricks.delta.write.txnAppId': honoured(TEXT, undefined, 'Names a job that may be run again'),
  'spark.databricks.delta.write.txnVersion': honoured(
    WHOLE_BIGINT,
    undefined,
    'Skip a write if the table has this version, or a later one, from that job',
  ),
  [RETENTION_CHECK]: honoured(FLAG, 'true', 'false allows a short VACUUM … RETAIN'),
  'spark.databricks.delta.commitInfo.userMetadata': honoured(
    TEXT,
    undefined,
    'Text that is kept with each Delta commit',
  ),
  'spark.databricks.delta.properties.defaults.*': honoured(
    TEXT,
    undefined,
    'The property delta.* of each new Delta table that does not set it',
  ),
  ...refused(DELTA, 'properties.defaults.minReaderVersion', ['1']),
  ...refused(DELTA, 'properties.defaults.minWriterVersion', ['2']),
  ...inert(SQL, 'iceberg.snapshot-property.*', "partex adds nothing of the user's to a snapshot's summary.", {
    warns: true,
  }),
  'spark.databricks.delta.schema.autoMerge.enabled': honoured(
    FLAG,
    'false',
    'A write adds the columns that a Delta table lacks. The build must see it',
  ),
  'spark.sql.iceberg.merge-schema': honoured(FLAG, 'false', 'The same for an Iceberg table'),
  'spark.wap.id': refusedWhere('in a write to an Iceberg table', [], 'partex writes only to the main branch.'),
  'spark.wap.branch': refusedWhere('in a write to an Iceberg table', [], 'partex writes only to the main branch.'),
  ...refused(DELTA, 'write.txnVersion.autoReset.enabled', ['false']),
  ...refused(DELTA, 'replaceWhere.constraintCheck.enabled convertEmptyToNullForStringPartitionCol', ['true']),
  'spark.sql.warehouse.dir': honoured(FOLDER, 'warehouse', 'Where named tables live, unless --warehouse says'),
  ...inert(
    DELTA,
    `autoCompact.* optimizeWrite.* optimize.* merge.* vacuum.* convert.* iceberg.* hudi.* uniform.* changeDataFeed.*
     streaming.* stats.* skipping.* checkpoint* history.* commitMetrics.* tableFeatures.* restore.* alterLocation.*
     constraints.* v2.* snapshotPartitions stalenessLimit checkLatestSchemaOnRead writeChecksumFile.enabled
     lastCommitVersionInSession`,
    "It tunes Delta's own upkeep, or a command that partex does not have.",
  ),
  ...inert(
    '',
    `${DELTA}replaceWhere.dataColumns.* ${DELTA}dynamicPartitionOverwrite.enabled ${SQL}iceberg.check-*`,
    'It only decides whether Spark refuses a statement.',
  ),
  ...inert(
    SQL,
    'iceberg.vectorization.* iceberg.*planning* iceberg.aggregate-push-down.* iceberg.executor-cache.* iceberg.locality.* iceberg.read.*',
    "It tunes Spark's own planner or executors.",
  ),
};

const CATALOGS = {
  'spark.sql.defaultCatalog': honoured(TEXT, 'spark_catalog', 'The catalog of a name that gives none'),
  'spark.sql.catalog.*': honoured(
    TEXT,
    undefined,
    'Sets up an Iceberg catalog. The class that it names is not needed.',
  ),
  'spark.sql.catalog.*.type': honoured(TEXT, undefined, 'rest or hadoop'),
  'spark.sql.catalog.*.catalog-impl': honoured(TEXT, undefined, 'The class of either type, in place of type'),
  'spark.sql.catalog.*.warehouse': honoured(
    TEXT,
    undefined,
    'The folder of a hadoop catalog. A REST catalog is given it by name.',
  ),
  'spark.sql.catalog.*.uri': honoured(TEXT, undefined, 'The REST server'),
  'spark.sql.catalog.*.prefix': honoured(
    TEXT,
    undefined,
    'The part of its paths that the server usually supplies itself',
  ),
  'spark.sql.catalog.*.token': honoured(TEXT, undefined, 'A bearer token', { secret: true }),
  'spark.sql.catalog.*.credential': honoured(
    TEXT,
    undefined,
    'id:secret, exchanged for a token by OAuth, and again when that runs out',
    { secret: true },
  ),
  'spark.sql.catalog.*.oauth2-server-uri': honoured(
    TEXT,
    undefined,
    'For that exchange, by default URI/v1/oauth/tokens',
  ),
  'spark.sql.catalog.*.scope': honoured(TEXT, 'catalog', 'For that exchange'),
  'spark.sql.catalog.*.audience': honoured(TEXT, undefined, 'For that exchange'),
  'spark.sql.catalog.*.resource': honoured(TEXT, undefined, 'For that exchange'),
  'spark.sql.catalog.*.header.*': honoured(TEXT, undefined, 'One more HTTP header', { secret: true }),
  'spark.sql.catalog.*.rest.auth.type': honoured(TEXT, 'none', 'none, oauth2 or sigv4'),
  'spark.sql.catalog.*.rest.sigv4-enabled': honoured(
    FLAG,
    'false',
    'Sign requests with AWS credentials, as the type sigv4 does',
  ),
  'spark.sql.catalog.*.rest.signing-name': honoured(
    TEXT,
    'execute-api',
    'The service that is signed for, such as glue or s3tables',
  ),
  'spark.sql.catalog.*.rest.signing-region': honoured(
    TEXT,
    undefined,
    "Its region, by default client.region or the environment's",
  ),
  'spark.sql.catalog.*.rest.access-key-id': honoured(TEXT, undefined, "For signing, in place of the environment's", {
    secret: true,
  }),
  'spark.sql.catalog.*.rest.secret-access-key': honoured(TEXT, undefined, 'With that key', { secret: true }),
  'spark.sql.catalog.*.rest.session-token': honoured(TEXT, undefined, 'With that key', { secret: true }),
  'spark.sql.catalog.*.rest.client.socket-timeout-ms': honoured(POSITIVE, '60000', 'How long a request may take'),
  'spark.sql.catalog.*.rest.client.max-retries': honoured(
    WHOLE,
    '5',
    'How often a request is repeated after a passing failure',
  ),
  'spark.sql.catalog.*.namespace-separator': honoured(TEXT, '%1F', "What joins a namespace's parts in a URL"),
  'spark.sql.catalog.*.default-namespace': honoured(TEXT, undefined, 'The namespace of NAME.t'),
  ...refused(SQL, 'catalog.spark_catalog.defaultDatabase', ['default'], 'Write db.t.'),
  ...inert(CATALOG, 'cache-enabled cache.* io-impl clients', 'Metadata is read afresh by each statement.'),
  'spark.sql.catalog.*.s3.access-key-id': honoured(
    TEXT,
    undefined,
    "For the files of the catalog's tables, unless it hands out its own",
    { secret: true },
  ),
  'spark.sql.catalog.*.s3.secret-access-key': honoured(TEXT, undefined, 'With that key', { secret: true }),
  'spark.sql.catalog.*.s3.session-token': honoured(TEXT, undefined, 'With that key', { secret: true }),
  'spark.sql.catalog.*.s3.session-token-expires-at-ms': honoured(WHOLE, undefined, 'When that key runs out'),
  'spark.sql.catalog.*.client.refresh-credentials-endpoint': honoured(
    TEXT,
    undefined,
    "Where to ask for new keys, on the catalog's own host",
  ),
  'spark.sql.catalog.*.s3.endpoint': honoured(TEXT, undefined, 'The store of those files'),
  'spark.sql.catalog.*.s3.path-style-access': honoured(
    FLAG,
    undefined,
    'Put the bucket in the path. By default, only for another store than AWS.',
  ),
  'spark.sql.catalog.*.client.region': honoured(TEXT, undefined, 'The region of those files'),
  'spark.sql.catalog.*.s3.region': honoured(TEXT, undefined, 'The same, as some catalogs spell it'),
  ...inert(CATALOG, 's3.* client.* hadoop.*', 'The rest of S3 is set up by the AWS_* environment variables.', {
    warns: true,
  }),
  'spark.sql.catalog.*.table-default.*': honoured(
    TEXT,
    undefined,
    'A property of each table that is created or replaced, unless it sets one',
  ),
  'spark.sql.catalog.*.table-override.*': honoured(TEXT, undefined, 'The same, whatever the table sets'),
  ...inert(CATALOG, '*', 'partex does not know it.', { warns: true }),
};

export const SETTINGS = {
  noun: 'setting',
  ignoresCase: false,
  invalid: INVALID_CONF_VALUE,
  reserved: /^(spark|partex|delta)\./i,
  keys: { ...LANGUAGE, ...PARTITIONS, ...ENGINE, ...FILES, ...TABLES, ...CATALOGS },
} satisfies Scope;
