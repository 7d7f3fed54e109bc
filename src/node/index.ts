export { countFile, type FileOptions, type PathLike, searchFile } from './files';
