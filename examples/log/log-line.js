// A made-up server log. A line depends only on its number.

const ROUTES = ['users', 'orders', 'items', 'search', 'invoices'];
const REGIONS = ['Zürich', 'Osaka', 'São Paulo', 'Lagos', 'Toronto', 'Kraków', 'Perth'];

function scramble(number) {
  const mixed = Math.imul(number ^ (number >>> 15), 0x2c1b3c6d);
  return Math.imul(mixed ^ (mixed >>> 13), 0x297a2d39) >>> 4;
}

export function logLine(number) {
  const [first, second] = [scramble(number + 1), scramble(~number)];
  const time = new Date(number * 137).toISOString().slice(11, 23);
  const route = `/api/${ROUTES[first % ROUTES.length]}/${second % 100_000}`;
  const region = REGIONS[second % REGIONS.length];
  const event =
    first % 23 === 0 ? `WARN  ${route} timed out in ${region}` : `INFO  GET ${route} 200 ${first % 900} ms ${region}`;
  return `#${number} ${time} ${event}`;
}
