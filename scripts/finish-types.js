// The declarations of kmp-wasm/node name Node's Transform, but must also compile in a project without Node's types. There
// the import is ignored, and Transform is `any`. The comment that does this cannot be written in the source, because the
// bundler of declarations drops it.
import { readFileSync, writeFileSync } from 'node:fs';

for (const file of ['dist/node.d.ts', 'dist/node.d.cts']) {
  writeFileSync(file, readFileSync(file, 'utf8').replace(/^import .* from 'node:stream';$/m, '// @ts-ignore\n$&'));
}
