/** Spark before 3, and later in its LEGACY mode, wrote old dates in the Julian calendar. The footer tells. */
import { rebaseJulianDays, rebaseJulianMicros, zoneFor } from '../../../values/datetime/index.js';

/** Each function is absent where values need no change. */
export interface Calendar {
  readonly days?: ((days: number) => number) | undefined;
  readonly micros?: ((micros: bigint) => bigint) | undefined;
  readonly int96?: ((micros: bigint) => bigint) | undefined;
}

/** `timeZone` stands in for the writer's, which old files do not record. */
export function calendarOf(properties: ReadonlyMap<string, string>, timeZone: string): Calendar {
  const version = properties.get('org.apache.spark.version');
  if (version === undefined) return {};
  const [major, minor] = version.split('.').map(Number);
  const legacy = major < 3 || properties.has('org.apache.spark.legacyDateTime');
  const legacyInt96 = major < 3 || (major === 3 && minor < 1) || properties.has('org.apache.spark.legacyINT96');
  if (!legacy && !legacyInt96) return {};
  const zone = zoneFor(properties.get('org.apache.spark.timeZone') ?? timeZone);
  const rebase = (micros: bigint) => rebaseJulianMicros(micros, zone);
  return {
    days: legacy ? rebaseJulianDays : undefined,
    micros: legacy ? rebase : undefined,
    int96: legacyInt96 ? rebase : undefined,
  };
}
