// Stands in for the Jupyter kernel, so that a notebook's code can run in a test or a benchmark.

/** `shown` holds each output as it now stands on the page. `onOutput` hears of each change. */
export function pretendKernel(onOutput = () => {}) {
  const shown = new Map();
  const broadcast = (_type, { data, transient }) => {
    shown.set(transient.display_id, data);
    onOutput(data);
    return Promise.resolve();
  };
  Deno.jupyter = { broadcast };
  const controlsUrl = () => JSON.stringify([...shown.values()]).match(/http:\/\/127[^"\\']+/)?.[0];
  return {
    texts: () => [...shown.values()].map((data) => data["text/plain"] ?? ""),
    controlsUrl,
    /** Asks the controls' server as their frame does. */
    ask(path, body) {
      const url = Object.assign(new URL(controlsUrl()), { pathname: path });
      return fetch(url, body && { method: "POST", body: JSON.stringify(body) });
    },
  };
}
