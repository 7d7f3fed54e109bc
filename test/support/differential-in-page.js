// Gives a page's tests the random cases, and the library that they run on.
import * as library from '../../src/index';
import { checkCase } from './differential';

Object.assign(window, { library, checkCase });
