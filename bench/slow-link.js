// Forwards one connection to a port on loopback, and delays what passes. Usage: node slow-link.js PORT MILLISECONDS
import { connect, createServer } from 'node:net';

const [port, roundTrip] = process.argv.slice(2).map(Number);

function forward(from, to) {
  from.on('data', (bytes) => setTimeout(() => to.write(bytes), roundTrip / 2));
  from.on('close', () => setTimeout(() => to.end(), roundTrip)).on('error', () => {});
}

const server = createServer({ noDelay: true }, (near) => {
  const far = connect({ host: '127.0.0.1', port, noDelay: true });
  forward(near, far);
  forward(far, near);
});
server.listen(0, '127.0.0.1', () => console.log(`Listening on port ${server.address().port}`));
