import assert from "node:assert/strict";

export function assertNear(actual: number, expected: number, tolerance = 1e-12) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

export function assertRefused(call: () => unknown, message: RegExp) {
  assert.throws(call, { name: "InputError", message });
}
