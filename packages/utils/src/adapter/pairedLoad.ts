const PAIRED_LOAD = /* @__PURE__ */ Symbol.for("millrace.pairedLoad");

interface Loader {
  load: unknown;
  loadEntry?: object;
}

/** Records which `load` an adapter's `loadEntry` stands in for. */
export function pairLoads<Adapter extends Required<Loader>>(adapter: Adapter): Adapter {
  Object.assign(adapter.loadEntry, { [PAIRED_LOAD]: adapter.load });
  return adapter;
}

/** False after `{ ...adapter, load }`, where calling `loadEntry` would bypass the user's `load`. */
export function canLoadEntry({ load, loadEntry }: Loader): boolean {
  if (!loadEntry) return false;
  return !(PAIRED_LOAD in loadEntry) || loadEntry[PAIRED_LOAD] === load;
}
