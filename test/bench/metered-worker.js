// Preloaded into the benchmark's workers. It signs their SharePoint requests and prints their costs.
import { subscribe } from 'node:diagnostics_channel';

const used = { storageRequests: 0, storageBytes: 0 };

subscribe('undici:request:create', ({ request }) => {
  request.addHeader('x-worker', process.env.BENCH_WORKER);
});

subscribe('http.client.response.finish', ({ request, response }) => {
  // The host's polling of the queues goes on whether or not there is work.
  if (request.method === 'GET' && request.path.includes('/messages')) return;
  used.storageRequests++;
  used.storageBytes += Number(request.getHeader('content-length') ?? 0);
  used.storageBytes += Number(response.headers['content-length'] ?? 0);
});

setInterval(() => {
  const { user, system } = process.cpuUsage();
  console.log(`used ${JSON.stringify({ ...used, cpuMs: (user + system) / 1000 })}`);
}, 200).unref();
