static void lagged_products(const double *a, int count, const double *b, int start, int end,
                            int lags, double scale, double *restrict out) {
  for (int lag = 0; lag < lags; lag += 16) {
    double sums[16] = {0};
    int first = start - lag - 15, stop = count < end - lag ? count : end - lag;
    for (int i = first > 0 ? first : 0; i < stop; i++) {
      const double *window = b + i + lag;
#pragma omp simd
      FOR(k, 16) sums[k] += a[i] * window[k];
    }
    FOR(k, 16) out[lag + k] = scale * sums[k];
  }
}

static Point *spectrum_of(const double *x, int start, int end, int size, const Pair *roots) {
  Pair *parts = (Pair *)zeros(4 * size);
  for (int i = start & ~1; i < end; i += 2)
    parts[i < 2 * size ? i : i - 2 * size + 1] = (Pair){x[i], x[i + 1]};
  fft((Point *)parts, size, roots, 2);
  return (Point *)parts;
}

static inline Point lanes_of(Point first, Point second, int lane) {
  return (Point){{first.re[lane], second.re[lane]}, {first.im[lane], second.im[lane]}};
}

static void fft_correlation(const double *x, int count, const double *y, int start, int end,
                            int lags, double scale, int size, double *restrict out) {
  const Pair *roots = roots_of(2 * size);
  const int *order = order_of(size);
  Point *restrict product = (Point *)room(4 * size);
  const Point *a = spectrum_of(x, 0, count, size, roots);
  const Point *b = x == y ? a : spectrum_of(y, start, end, size, roots);
  for (int k = 0; k < size; k += 2) {
    Pair root = roots[size + k / 2];
    Point z = {{root[0], -root[0]}, {root[1], -root[1]}};
    Point a0 = lanes_of(a[k], a[k + 1], 0), a1 = lanes_of(a[k], a[k + 1], 1);
    Point b0 = lanes_of(b[k], b[k + 1], 0), b1 = lanes_of(b[k], b[k + 1], 1);
    b0.im = -b0.im, b1.im = -b1.im;
    Point even = plus(times(a0, b0), times(a1, b1)), odd = plus(times(a0, b1), times(times(a1, z), b0));
    product[order[k]] = lanes_of(even, odd, 0);
    product[order[k] + size / 2] = lanes_of(even, odd, 1);
  }
  fft(product, size, roots, 0);
  for (int k = 0; k < size && 2 * k < lags; k++) {
    Point turned = times(product[order[k]], in_both_lanes(roots[2 * order[k]]));
    ((Pair *)out)[k] = scale / size * turned.re;
    if (2 * (k + size) < lags) ((Pair *)out)[k + size] = -scale / size * turned.im;
  }
}

static double *correlate(const double *a, const double *b, int n, int first_lag, int max_lag,
                         double scale, int *length) {
  int lags = *length = max_lag - first_lag + 1, size = fft_size((n + max_lag + 1) / 4.);
  double *out = room(lags + 16), products = (first_lag ? 2 : 1) * max_lag * (n - max_lag / 2.);
  int start = -first_lag, end = n - first_lag;
  if (products > (first_lag ? 3 : 2) * 9 * size * log2(size))
    fft_correlation(a, n, b - start, start, end, lags, scale, size, out);
  else lagged_products(a, n, b - start, start, end, lags, scale, out);
  return take(out, lags);
}

static double *between_zeros(const double *values, int n) {
  zeros(16);
  double *copy = put(values, n);
  room(16);
  memset(copy + n, 0, 8 * 16);
  return copy;
}

static double *autocorrelation(const double *input, int n, const double *p, int *length) {
  double *x = between_zeros(input + n, n);
  return correlate(x, x, n, 0, p[0], 1. / n, length);
}

static double *cross_correlation(const double *input, int n, const double *p, int *length) {
  double *y = put(input + 2 * n, n), *x = between_zeros(input + n, n);
  return correlate(y, x, n, -p[0], p[0], 1 / sqrt(dot(x, x, n) * dot(y, y, n)), length);
}

static double *sliding_autocorrelation(const double *input, int n, const double *p, int *length) {
  int window = p[0], lags = p[1] + 1, rows = n - window + 1;
  double *x = put(input + n, n), *reversed = room(n), *alone = zeros(window + 16);
  double *all = room(rows * lags + 16), scale = 1. / window;
  FOR(i, n) reversed[i] = x[n - 1 - i];
  for (int fresh = 0; fresh < rows; fresh += window) {
    lagged_products(memcpy(alone, x + fresh, 8 * window), window, alone, 0, window, lags, scale,
                    all + fresh * lags);
    for (int row = fresh + 1; row < fresh + window && row < rows; row++) {
      double *out = all + row * lags;
      const double *left = x + row - 1, *came = reversed + n - row - window, *before = out - lags;
      double left_factor = scale * *left, came_factor = scale * *came;
#pragma omp simd
      FOR(k, lags) out[k] = before[k] - left_factor * left[k] + came_factor * came[k];
    }
  }
  return take(all, *length = rows * lags);
}
