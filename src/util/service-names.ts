// The names of private services. Other entries reach the main one only through `internals.ts`.

/** Holds the `Runtime`. */
export const RUNTIME = '$qUtilsRuntime';

/** Holds the `LiveQueryInspector`, where `qUtils.query` is loaded. */
export const QUERY_INSPECTOR = '$qUtilsQueryInspector';
