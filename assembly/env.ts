/**
 * Where this instance's working space begins. The addresses in layout.ts count from here. It is 0, except in a shared
 * memory, where the instance of each thread has a working space of its own.
 */
export declare const base: usize;

/** The kind of a character, as layout.ts lists them. The host has Unicode's tables, so the core ships none. */
export declare function classifyCharacter(codePoint: i32): i32;

/** Takes a step of a set's automaton that its table does not have yet, enters it there, and returns the link. */
export declare function followLink(link: i32, byte: usize): i32;
