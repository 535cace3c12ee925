export { longToFloat } from './float32.js';
export { formatDecimal, formatDecimalScientific, formatDouble, formatFloat } from './format.js';
export { parseBoolean, parseDecimal, parseDouble, parseFloat32, parseInteger, parseLong } from './parse.js';
export { powerOfTen } from './powers.js';
