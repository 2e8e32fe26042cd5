// All that the element needs for a process alone. It is imported on demand, and `coomkit site` knows the chunk by this
// file's name.

export { plan } from './planning.js';
export { finish, section } from './section.js';
export { styles } from './styles.js';
