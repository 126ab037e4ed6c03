const boom = new Error("boom");

/** Runs `change` in a transaction that fails, and checks that the very same error comes out. */
async function failing({ tx, expect }, db, change) {
  const attempt = tx.transactional(async () => {
    await change();
    throw boom;
  }, db);
  await expect(attempt).rejects.toBe(boom);
}

/** A promise that the test settles itself. */
function gate() {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return Object.assign(opened, { open });
}

/** The message of what `fn` throws or rejects with. Errors of native code are of another realm. */
async function messageOf(fn) {
  try {
    await fn();
  } catch (error) {
    return error.message;
  }
  throw new Error("Expected a failure");
}

/** Defines a test that is meant to time out. */
function testThatTimesOut({ test }, name, fn) {
  (test.failing ?? test.fails)(name, fn, 30);
}

module.exports = { boom, failing, gate, messageOf, testThatTimesOut };
