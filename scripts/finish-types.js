// The declarations name Node's Transform, React and Vue, but must also compile in a project that lacks their types. There
// those lines are ignored. The comment that does this cannot be written in the source, because the bundler of declarations
// drops it.
import { readFileSync, writeFileSync } from 'node:fs';

const NAMES_OPTIONAL_MODULE = /^(?!\/\/).*'(node:stream|react|vue)'.*$/gm;

function finish(entry, addition = '') {
  for (const file of [`dist/${entry}.d.ts`, `dist/${entry}.d.cts`])
    writeFileSync(file, (readFileSync(file, 'utf8') + addition).replace(NAMES_OPTIONAL_MODULE, '// @ts-ignore\n$&'));
}

const frameworks = readFileSync('src/dom/find-bar/frameworks.d.ts', 'utf8');
finish('node');
// What that file imports is already declared in the built one.
finish('find-bar', frameworks.slice(frameworks.indexOf('\ninterface ')));
