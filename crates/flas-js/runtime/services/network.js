// The way out to the network, which a test replaces with its own.

/**
 * @typedef {object} Outgoing
 * @property {string} method
 * @property {string} address
 * @property {[string, string][]} headers
 * @property {string | null} body
 */

/**
 * A server's answer, or the reason that there is none.
 * @typedef {{ status: number, headers: [string, string][], body: string } | string} Outcome
 */

export const network = { send: sendWithFetch };

/**
 * @param {Outgoing} request
 * @param {(outcome: Outcome) => void} answer Is called once, and never at once.
 * @returns {() => void} Abandons the request.
 */
function sendWithFetch(request, answer) {
  const controller = new AbortController();
  void exchange(request, controller.signal).then(answer, (error) => answer(`${error.message}`));
  return () => controller.abort();
}

/**
 * @param {Outgoing} request
 * @param {AbortSignal} signal
 */
async function exchange({ address, ...options }, signal) {
  const response = await fetch(address, { ...options, signal });
  return { status: response.status, headers: [...response.headers], body: await response.text() };
}
