/** Works out each key's value once. */
export function memoized<Key, Value>(find: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    // A Map holds only so many, and a feed may run for ever.
    if (known.size > 2 ** 20) known.clear();
    if (!known.has(key)) known.set(key, find(key));
    return known.get(key)!;
  };
}
