import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(ROOT, 'dist/cli/main.js');

/** A folder that is removed after the file's tests. */
export function setUpScratch() {
  const folder = mkdtempSync(join(tmpdir(), 'kmp-wasm-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }), 120_000);
  return {
    folder,
    write(name, content) {
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    },
  };
}

/** Runs a program that must succeed, and returns what it printed. */
export function run(program, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: ROOT,
    encoding: 'utf8',
    timeout: 400_000,
    ...options,
  });
  expect(status, `${program} ${args.join(' ').slice(0, 200)}\n${error ?? ''}${stdout}${stderr}`).toBe(0);
  return stdout.trim();
}

/** Runs a module in a new Node, where it may import the built package by name, and parses the JSON that it prints. */
export function runModule(source, flags = []) {
  return JSON.parse(run(process.execPath, [...flags, '--input-type=module', '-e', source]));
}
