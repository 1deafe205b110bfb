// Runs the verifier apart from the page, so that a long check freezes nothing.

importScripts("wasm_exec.js");

/** @returns {Promise<void>} */
async function load() {
  // Not instantiateStreaming, which fails where a server does not know the type of .wasm.
  const response = await fetch("verifier.wasm");
  if (!response.ok) throw new Error(`verifier.wasm could not be loaded (${response.status})`);
  const go = new Go();
  const { instance } = await WebAssembly.instantiate(await response.arrayBuffer(), go.importObject);
  go.run(instance); // it sets twocover, and then waits
}

const loaded = load();

/** @param {Reply} reply */
function tell(reply) {
  postMessage(reply);
}

addEventListener("message", async (/** @type {MessageEvent<Job>} */ { data: job }) => {
  try {
    await loaded;
    for (const { name, blob } of job.sources) {
      const bytes = new Uint8Array(await blob.arrayBuffer());
      const problem = twocover.check(bytes, job.limit, (json) => tell({ finding: { ...JSON.parse(json), file: name } }));
      if (problem !== "") throw new Error(problem ?? "the verifier stopped, perhaps for lack of memory");
    }
    tell({ done: twocover.version });
  } catch (error) {
    tell({ failure: error instanceof Error ? error.message : String(error) });
  }
});
