// Runs Python beside the page, so that the page never freezes. `python.js` is the other end.
//
// It is sent { start }, then for each job { request }, and { next } for each further part of the answer.
// It sends { bytes } as it loads, and one { reply } or { failure } for each message that it was sent.

const fail = (error) => postMessage({ failure: String(error.message ?? error) });
let engine, parts;

/** Pyodide tells nobody how far it has got, and waits for ever if its core fails to load. So watch both. */
function watchLoading() {
  const plainFetch = fetch;
  self.fetch = async (...request) => {
    const response = await plainFetch(...request);
    if (!response.ok) fail(`${response.url} gave the status ${response.status}`);
    const counter = new WritableStream({ write: (chunk) => postMessage({ bytes: chunk.length }) });
    response.clone().body?.pipeTo(counter).catch(fail);
    return response;
  };
  const plainInstantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = (...what) => {
    const instance = plainInstantiate(...what);
    instance.catch(fail);
    return instance;
  };
}

async function start({ pyodide, numpy, library }) {
  watchLoading();
  const { loadPyodide } = await import(`${pyodide}pyodide.mjs`);
  const [python, archive] = await Promise.all([
    loadPyodide({ indexURL: pyodide, packages: [numpy] }),
    fetch(library).then((response) => response.arrayBuffer()),
  ]);
  python.unpackArchive(archive, "zip");
  engine = python.pyimport("book._playground.engine.answer");
  engine.get_ready();
}

function nextPart() {
  const { done, value } = parts.next();
  return done ? null : JSON.parse(value);
}

self.onmessage = async ({ data }) => {
  try {
    if (data.start) {
      await start(data.start);
      postMessage({ reply: null });
      return;
    }
    if (data.request) {
      parts?.destroy();
      parts = engine.answer_as_json(JSON.stringify(data.request));
    }
    postMessage({ reply: nextPart() });
  } catch (error) {
    // Of a traceback, the last line says what went wrong.
    fail(error.type ? error.message.trim().split("\n").at(-1) : error);
  }
};
