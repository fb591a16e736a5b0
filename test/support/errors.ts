export function rootMeanSquare(errors) {
  return Math.sqrt(errors.reduce((total, error) => total + error ** 2, 0) / errors.length);
}
