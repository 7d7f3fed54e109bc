#!/usr/bin/env node
// Starts the command. From version 22 on, Node can keep compiled code between runs, but only that of files loaded later.

require('node:module').enableCompileCache?.();
require('./command');
