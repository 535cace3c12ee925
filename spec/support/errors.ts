import * as assert from 'uvu/assert';

function check(error, condition, message) {
  if (error?.condition !== condition) throw new Error(`Expected ${condition}, but got: ${error?.stack ?? error}`);
  if (message) assert.match(error.message, message);
  return error;
}

/** Returns the error, for further checks. */
export function throwsCondition(action, condition, message?) {
  try {
    action();
  } catch (error) {
    return check(error, condition, message);
  }
  assert.unreachable(`Expected ${condition}, but nothing was thrown`);
}

export async function rejectsCondition(promise, condition, message?) {
  try {
    await promise;
  } catch (error) {
    return check(error, condition, message);
  }
  assert.unreachable(`Expected ${condition}, but nothing was thrown`);
}
