// A task's rows, taken in turn from its thread's scratch space. Each thread has its own copy of a module's variables.
// Every row has room for a whole last vector, so a loop may run one number past an odd end.

let free: usize = 0;

/** Also gives back every row that was taken from `address` on. */
export function takeFrom(address: usize): void {
  free = address;
}

export function take(length: usize): usize {
  const start = free;
  free += ((length + 1) & ~1) * 8;
  return start;
}
