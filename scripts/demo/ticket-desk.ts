import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/** Another system that a release has to tell: it opens change tickets, and withdraws them. */
export interface TicketDesk {
  url: string;
  /** What has become of each ticket, by its id. */
  tickets: Map<string, 'open' | 'withdrawn'>;
  close(): void;
}

export async function startTicketDesk(): Promise<TicketDesk> {
  const tickets: TicketDesk['tickets'] = new Map();
  const server = createServer(({ method, url = '' }, response) => {
    const id = method === 'POST' ? `CHG-${tickets.size + 1}` : url.replace('/changes/', '');
    if (method !== 'POST' && !tickets.has(id)) response.statusCode = 404;
    else tickets.set(id, method === 'POST' ? 'open' : 'withdrawn');
    response.end(JSON.stringify({ id }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, tickets, close: () => server.close().closeAllConnections() };
}
