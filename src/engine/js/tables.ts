/** Builds in JavaScript the table that assembly/needle/tables.ts builds. */
export function jsTable(units: Uint8Array | Uint16Array, nextval: boolean): Int32Array {
  const table = new Int32Array(units.length + 1);
  let border = -1;
  table[0] = border;
  for (let index = 0; index < units.length; index++) {
    while (border >= 0 && units[border] !== units[index]) border = table[border];
    border++;
    const wouldFailAgain = nextval && index + 1 < units.length && units[index + 1] === units[border];
    table[index + 1] = wouldFailAgain ? table[border] : border;
  }
  return table;
}
