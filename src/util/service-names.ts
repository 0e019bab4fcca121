// Private services. The other entries reach all state, and the error classes, through these.

/** Holds the `Runtime`. */
export const RUNTIME = '$qUtilsRuntime';

/** Holds the `Cache` of `$httpOnce`. */
export const CACHE = '$qUtilsCache';

/** Holds the `Wire`. Unlike the cache, it can be had without making `$http`. */
export const WIRE = '$qUtilsWire';

/** Holds the `Hub` of `qUtils.query`, where that module is loaded. */
export const HUB = '$qUtilsHub';
