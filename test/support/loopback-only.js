// Preloaded into programs under test. It ends one that tries to connect to anything but 127.0.0.1.
import { writeSync } from 'node:fs';
import { Socket } from 'node:net';

const connect = Reflect.get(Socket.prototype, 'connect');

Socket.prototype.connect = function (...args) {
  const [first, second] = args.flat();
  const host = typeof first === 'object' ? first.host : second;
  if (typeof host === 'string' && host !== '127.0.0.1') {
    writeSync(2, `Stopped before a connection to ${host}.\n`);
    process.exit(99);
  }
  return connect.apply(this, args);
};
