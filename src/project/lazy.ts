/** Makes a value when it is first needed, and keeps it. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** Makes a value once for each key, and keeps it as long as the key lasts. */
export function remembered<Key extends object, T>(make: (key: Key) => T): (key: Key) => T {
  const known = new WeakMap<Key, T>();
  return (key) => (known.has(key) ? known : known.set(key, make(key))).get(key)!;
}
