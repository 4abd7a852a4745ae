// The server's routes, with the token if it needs one.

const UNAUTHORIZED = 401;
const HEAD_TOO_LARGE = 431;

export class ApiError extends Error {
  /**
   * @param {string} message
   * @param {number} [code] absent if no response came
   * @param {object} [body]
   */
  constructor(message, code, body) {
    super(message);
    this.code = code;
    this.body = body;
  }

  /** Whether the same request may well succeed later. */
  get passing() {
    return this.code === undefined || [UNAUTHORIZED, 429, 502, 503, 504].includes(this.code);
  }

  get needsToken() {
    return this.code === UNAUTHORIZED;
  }
}

/** @type {(error: unknown) => ApiError} */
export const asApiError = (error) => (error instanceof ApiError ? error : new ApiError(String(error), 500));

export const token = {
  exists: () => Boolean(sessionStorage.getItem('token')),
  /** @param {string} text */
  set: (text) => sessionStorage.setItem('token', text.trim()),
  forget: () => sessionStorage.removeItem('token'),
};

/**
 * A header takes only bytes, so the token goes as its UTF-8.
 * @type {() => Record<string, string>}
 */
function authorization() {
  const text = sessionStorage.getItem('token');
  if (!text) return {};
  if (/\p{Cc}/u.test(text) || text.length > 8192) throw new ApiError('no header can carry this token', UNAUTHORIZED);
  return { Authorization: `Bearer ${String.fromCharCode(...new TextEncoder().encode(text))}` };
}

/** @type {(path: string, options: {body?: BodyInit, accept?: string, signal?: AbortSignal}) => Promise<Blob>} */
async function request(path, { body, accept = 'application/json', signal }) {
  const headers = { Accept: accept, ...authorization() };
  let response;
  let content;
  try {
    response = await fetch(path, { method: body === undefined ? 'GET' : 'POST', headers, body, signal });
    content = await response.blob();
  } catch {
    throw new ApiError('the server cannot be reached');
  }
  if (response.ok) return content;
  // A proxy's error is no JSON.
  const json = await new Response(content).json().catch(() => ({}));
  const code = response.status === HEAD_TOO_LARGE && token.exists() ? UNAUTHORIZED : response.status;
  throw new ApiError(json.message ?? `the server answered with the code ${code}`, code, json);
}

/** @type {<T>(path: string, options: {body?: BodyInit, signal?: AbortSignal}) => Promise<T>} */
const requestJson = async (path, options) => JSON.parse(await (await request(path, options)).text());

/**
 * The page asks again when slices arrive, so no query waits for them.
 * @type {(query: Query) => string}
 */
const bodyOf = (query) => JSON.stringify({ id: 'explorer', wait: '0s', ...query });

export const api = {
  /** @type {(signal: AbortSignal) => Promise<NetworkStatus[]>} */
  networks: (signal) => requestJson('v1/networks', { signal }),
  /** @type {(signal: AbortSignal) => Promise<Notice[]>} */
  notices: (signal) => requestJson('v1/notices', { signal }),
  /** @type {(signal: AbortSignal) => Promise<Intake>} */
  intake: (signal) => requestJson('explorer/intake', { signal }),
  /** @type {(query: Query, signal: AbortSignal) => Promise<Answer>} */
  ask: (query, signal) => requestJson('v1/query', { body: bodyOf(query), signal }),
  /** @type {(query: Query) => Promise<Blob>} */
  askForCsv: (query) => request('v1/query', { body: bodyOf(query), accept: 'text/csv' }),
  /** @type {(file: Blob, parameters: URLSearchParams) => Promise<Notice>} */
  send: (file, parameters) => requestJson(`v1/data?${parameters}`, { body: file }),
  emptyReport: async () => (await request('empty-report.html', { accept: 'text/html' })).text(),
};
