static void add_scaled(double *restrict target, const double *restrict source, double factor, int n) {
  FOR(i, n) target[i] += factor * source[i];
}

static double add_scaled_then_dot(double *restrict target, const double *restrict source,
                                  double factor, const double *restrict other, int n) {
  double sums[8] = {0}, total = 0;
  int i = 0;
  for (; i + 8 <= n; i += 8)
    FOR(lane, 8) sums[lane] += (target[i + lane] += factor * source[i + lane]) * other[i + lane];
  for (; i < n; i++) total += (target[i] += factor * source[i]) * other[i];
  FOR(lane, 8) total += sums[lane];
  return total;
}

static void solve_upper(const double *r, int size, int rows, double *b) {
  for (int i = rows - 2; i >= 0; i--) {
    double rest = b[i];
    for (int j = rows - 1; j > i; j--) rest -= r[i * size + j] * b[j];
    b[i] = rest;
  }
}

static double *least_squares(const double *input, int n, const double *p, int *length) {
  int width = p[0], size = width + 1;
  double *columns[size], *r = room(size * size), *inverse = room(width * width);
  double *coefficients = room(width), *covariance = room(width * width);
  FOR(j, size) columns[j] = put(input + (j < width ? 2 + j : 1) * n, n);
  double *fitted = memcpy(room(n), columns[width], 8 * n);
  FOR(j, size) {
    double *pivot = columns[j], *row = r + j * size;
    if (j) add_scaled(pivot, columns[j - 1], -row[j - size], n);
    double squares = row[j] = dot(pivot, pivot, n);
    for (int k = j + 1; k < size; k++)
      row[k] = (j ? add_scaled_then_dot(columns[k], columns[j - 1], -row[k - size], pivot, n)
                  : dot(columns[k], pivot, n)) / squares;
  }
  add_scaled(fitted, columns[width], -1, n);
  FOR(i, width) coefficients[i] = r[i * size + width];
  solve_upper(r, size, width, coefficients);
  FOR(k, width) {
    double *column = inverse + k * width, scale = column[k] = 1 / sqrt(r[k * size + k]);
    FOR(i, k) column[i] = -scale * r[i * size + k];
    solve_upper(r, size, k, column);
  }
  FOR(j, width) FOR(i, j + 1) {
    double sum = 0;
    for (int k = j; k < width; k++) sum += inverse[k * width + i] * inverse[k * width + j];
    covariance[i * width + j] = covariance[j * width + i] = sum;
  }
  double *volatile others[] = {take(coefficients, width), take(covariance, width * width)};
  free(others[0]), free(others[1]);
  return take(fitted, *length = n);
}

static double *polynomial_trend(const double *input, int n, const double *p, int *length) {
  double *x = put(input, n), *y = put(input + n, n), *older = room(n), *newer = room(n);
  double *residual = room(n), *unfitted = y, low = x[0], high = x[0];
  FOR(i, n) low = fmin(low, x[i]), high = fmax(high, x[i]);
  FOR(i, n) x[i] = (x[i] - low) * (2 / (high - low)), older[i] = newer[i] = 1;
  double squares = n, middle = mean_of(x, n), ratio = 0, coefficient = mean_of(y, n);
  FOR(k, (int)p[0]) {
    double next_squares = 0, moment = 0, projection = 0;
#pragma omp simd reduction(+ : next_squares, moment, projection)
    FOR(i, n) {
      double raised = (x[i] - middle) * newer[i] - ratio * older[i];
      double rest = residual[i] = unfitted[i] - coefficient * newer[i];
      older[i] = raised;
      next_squares += raised * raised;
      moment += raised * raised * x[i];
      projection += raised * rest;
    }
    double *spare = newer;
    newer = older, older = spare, unfitted = residual;
    ratio = next_squares / squares, squares = next_squares;
    middle = moment / squares, coefficient = projection / squares;
  }
  FOR(i, n) y[i] -= unfitted[i] - coefficient * newer[i];
  return take(y, *length = n);
}
