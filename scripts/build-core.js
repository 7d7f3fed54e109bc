// Compiles assembly/ and embeds the binary in a source file, so that no bundler needs to know about Wasm.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { main as asc } from 'assemblyscript/asc';

const { error } = await asc([], { stdout: process.stdout, stderr: process.stderr });
if (error) throw error;

// One character a byte. Unlike base64 it keeps the binary's repeats, so it gzips to little more than the binary does.
const binary = JSON.stringify(readFileSync('build/core.wasm', 'latin1'));
mkdirSync('src/generated', { recursive: true });
writeFileSync('src/generated/binary.ts', `export const CORE_BINARY: string = ${binary};\n`);
