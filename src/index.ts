export { TfoError } from './host/errors.js';
