// The gateway's routes, with the token if the server needs one.
/* exported Api */
const Api = (() => {
  'use strict';

  async function request(path, query, signal) {
    const token = sessionStorage.getItem('token');
    const response = await fetch(path, {
      method: query ? 'POST' : 'GET',
      headers: { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) },
      body: query && JSON.stringify(query),
      signal,
    }).catch((error) => {
      throw signal?.aborted ? error : new Error('The server cannot be reached.');
    });
    if (!response.ok) {
      const { message } = await response.json().catch(() => ({ message: response.statusText }));
      throw Object.assign(new Error(message), { code: response.status });
    }
    return response;
  }

  // Not EventSource, which can send neither a body nor a token.
  async function follow(query, signal, onAnswer) {
    const reader = (await request('v1/query', query, signal)).body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = '';
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const events = (rest + chunk.value).split('\n\n');
      rest = events.pop();
      const newest = events.findLast((event) => event.startsWith('data: '));
      if (newest) await onAnswer(JSON.parse(newest.slice('data: '.length)));
    }
  }

  return {
    networks: async () => (await request('v1/networks')).json(),
    ask: async (query, signal) => (await request('v1/query', query, signal)).json(),
    follow,
  };
})();
