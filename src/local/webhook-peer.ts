import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { sign, verify } from '../webhooks/signature.ts';

export interface ReceivedEvent {
  type: string;
  data: Record<string, unknown>;
}

export interface Receiver {
  url: string;
  /** The events that it has accepted, in the order of their arrival. */
  events: ReceivedEvent[];
  /** The status that it answers correctly signed events with. */
  status: number;
  refused: number;
  close(): Promise<void>;
}

/** The other end of outbound webhooks, on 127.0.0.1. */
export async function startReceiver(secret: string): Promise<Receiver> {
  const server = createServer((request, response) => {
    const headers = new Headers(request.headers as Record<string, string>);
    const accept = (body: Buffer): number => {
      verify([secret], headers, body);
      if (receiver.status >= 300) receiver.refused++;
      else receiver.events.push(JSON.parse(body.toString()) as ReceivedEvent);
      return receiver.status;
    };
    void buffer(request)
      .then(accept)
      .catch(() => 401)
      .then((status) => response.writeHead(status).end());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const receiver: Receiver = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/events`,
    events: [],
    status: 204,
    refused: 0,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
  return receiver;
}

/** The other end of inbound webhooks. */
export function sendWebhook(
  url: string,
  secret: string,
  payload: unknown,
  {
    id = randomUUID(),
    timestamp = Math.floor(Date.now() / 1000),
  }: { id?: string; timestamp?: number } = {},
): Promise<Response> {
  const body = JSON.stringify(payload);
  const headers = {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': String(timestamp),
    'webhook-signature': sign(secret, id, timestamp, body),
  };
  return fetch(url, { method: 'POST', headers, body });
}
