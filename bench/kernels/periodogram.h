#define SHAPE 18.64

static double tap_series[5][8] __attribute__((aligned(64))), gain_series[8], tone_amplitude;

static double window_at(double distance) {
  double argument = SHAPE * SHAPE / 4 * (1 - distance * distance / 16), sum = 1;
  for (int k = 40; k > 0; k--) sum = 1 + sum * argument / (k * k);
  return sum;
}

static double tap_part(double square, int part) {
  double offset = sqrt(square), middle = part % 4 - 3.5;
  double ahead = window_at(middle - offset), behind = window_at(middle + offset);
  return part < 4 ? (ahead + behind) / 2 : (ahead - behind) / (2 * offset);
}

static double inverse_transform(double square, int part) {
  double root = sqrt(SHAPE * SHAPE - 64 * M_PI * M_PI * square);
  return root / (4 * exp(root));
}

static void fit_series(double (*value_at)(double, int), double limit, int terms, int parts, double *series) {
  double nodes[8], c[8];
  FOR(i, terms) nodes[i] = limit / 2 * (1 - cos(M_PI * (i + 0.5) / terms));
  FOR(part, parts) {
    FOR(i, terms) c[i] = value_at(nodes[i], part);
    for (int k = 1; k < terms; k++)
      for (int i = terms - 1; i >= k; i--) c[i] = (c[i] - c[i - 1]) / (nodes[i] - nodes[i - k]);
    for (int k = terms - 2; k >= 0; k--)
      for (int i = k; i < terms - 1; i++) c[i] -= nodes[k] * c[i + 1];
    FOR(i, terms) series[i * parts + part] = c[i];
  }
}

static void fit_window_series(void) {
  fit_series(tap_part, 1. / 4, 5, 8, tap_series[0]);
  fit_series(inverse_transform, 1. / 16, 8, 1, gain_series);
}

static const double *gains_of(int count, int size, double scale) {
  double *restrict gains = room(count);
  FOR(i, count) {
    double frequency = i * (1. / size), sum = gain_series[7];
    for (int k = 6; k >= 0; k--) sum = gain_series[k] + sum * (frequency * frequency);
    gains[i] = scale * sum;
  }
  return gains;
}

static double tone_power(const double *x, const double *y, int n, double frequency, double *scratch) {
  double *cosines = scratch, *sines = scratch + n, c = 0, s = 0, cc = 0, cs = 0, yc = 0, ys = 0;
  phasors(x, n, frequency, cosines, sines);
  FOR(i, n) {
    c += cosines[i], s += sines[i], cc += cosines[i] * cosines[i], cs += cosines[i] * sines[i];
    yc += y[i] * cosines[i], ys += y[i] * sines[i];
  }
  double ss = n - cc - s * s / n;
  cc -= c * c / n, cs -= c * s / n;
  double a = (ss * yc - cs * ys) / (cc * ss - cs * cs), b = (cc * ys - cs * yc) / (cc * ss - cs * cs);
  tone_amplitude = sqrt(a * a + b * b);
  return a * yc + b * ys;
}

/** For each two samples, a pair for each tap. */
static const Pair *tap_weights(const double *offsets, int n) {
  Pair *restrict weights = (Pair *)room(8 * n);
  FOR(tap, 4) {
    double evens[5], odds[5];
    FOR(k, 5) evens[k] = tap_series[k][tap], odds[k] = tap_series[k][4 + tap];
    FOR(i, n / 2) {
      Pair offset = ((Pair *)offsets)[i], square = offset * offset;
      Pair even = evens[3] + square * evens[4], odd = odds[3] + square * odds[4];
      for (int k = 2; k >= 0; k--) even = evens[k] + square * even, odd = odds[k] + square * odd;
      weights[8 * i + tap] = even + offset * odd, weights[8 * i + 7 - tap] = even - offset * odd;
    }
  }
  return weights;
}

static void spread(const double *x, const double *y, int n, double step, const double *turns,
                   Point *restrict grid, Point *restrict half_grid, int size) {
  double *offsets = room(n);
  int *cells = (int *)room(n);
  FOR(i, n) {
    // Raised above zero, so that the conversion is a floor: SSE2 has no other.
    double place = x[i] * step * size + (1 << 20);
    cells[i] = place, offsets[i] = place - cells[i] - 0.5;
  }
  const Pair *weights = tap_weights(offsets, n);
  FOR(i, n) {
    Point turn = in_both_lanes((Pair){turns[i], turns[n + i]});
    Point shift = {{turns[2 * n + i], turns[2 * n + i]}, {-turns[3 * n + i], turns[3 * n + i]}};
    Point one = {(Pair){y[i], 1} * turn.re, (Pair){y[i], 1} * turn.im}, two = times(times(turn, turn), shift);
    Point *taps = grid + ((cells[i] - 3) & (size - 1));
    Point *half_taps = half_grid + ((cells[i] - 3) & (size / 2 - 1));
    const double *own = (double *)(weights + 4 * (i & ~1)) + (i & 1);
    FOR(tap, 8) {
      double weight = own[2 * tap];
      taps[tap].re += weight * one.re, taps[tap].im += weight * one.im;
      half_taps[tap].re += weight * two.re, half_taps[tap].im += weight * two.im;
    }
  }
}

static void transform(Point *grid, int size, const Pair *roots) {
  FOR(tap, 8) grid[tap] = plus(grid[tap], grid[size + tap]);
  fft(grid, size, roots, 0);
}

static void powers_by_fft(const double *x, const double *y, int n, double first, double step,
                          int count, double *power) {
  int size = fft_size(2 * count), half = (count + 3) / 4 * 2;
  double *turns = room(4 * n);
  Point *sums = (Point *)zeros(6 * size + 64), *doubled = sums + size + 8;
  phasors(x, n, first + half * step, turns, turns + n);
  phasors(x, n, half * step, turns + 2 * n, turns + 3 * n);
  spread(x, y, n, step, turns, sums, doubled, size);
  const Pair *roots = roots_of(size / 2);
  const int *order = order_of(size / 2);
  transform(sums, size, roots);
  transform(doubled, size / 2, roots);
  const double *gains = gains_of(half + 1, size, 1. / n);
  FOR(k, half) {
    Pair gain = {gains[half - k], gains[k]};
    double half_gain = gains[abs(2 * k - half)] / 2;
    Point low = sums[2 * order[size / 2 + k - half] + 1], high = sums[2 * order[k]];
    Point both = doubled[order[(k - half / 2) & (size / 2 - 1)]];
    Pair yc = gain * (Pair){low.re[0], high.re[0]}, c = gain * (Pair){low.re[1], high.re[1]};
    Pair ys = gain * (Pair){low.im[0], high.im[0]}, s = gain * (Pair){low.im[1], high.im[1]};
    Pair cc = 0.5 + half_gain * both.re - c * c, ss = 0.5 - half_gain * both.re - s * s;
    Pair cs = half_gain * both.im - c * s;
    Pair result = (double)n * (yc * (ss * yc - cs * ys) + ys * (cc * ys - cs * yc)) / (cc * ss - cs * cs);
    power[k] = result[0], power[k + half] = result[1];
  }
}

static double *periodogram(const double *input, int n, const double *p, int *length) {
  int count = *length = p[2];
  double *x = put(input, n), *y = put(input + n, n), *power = room(count), *amplitude = room(count);
  centre(x, n);
  remove_mean(y, n);
  powers_by_fft(x, y, n, p[0], p[1], count, power);
  FOR(k, count) amplitude[k] = sqrt(power[k] * 2 / n);
  double *volatile other = take(amplitude, count);
  free(other);
  return take(power, count);
}

static double *fit_tone(const double *input, int n, const double *p, int *length) {
  double *x = put(input, n), *y = put(input + n, n);
  remove_mean(y, n);
  double rest = dot(y, y, n) - tone_power(x, y, n, p[0], room(2 * n));
  *room(1) = rest;
  return take(&tone_amplitude, *length = 1);
}

/** For a narrow bracket with its peak inside, where every step is a parabola's. */
static double *refine_peak(const double *input, int n, const double *p, int *length) {
  double *x = put(input, n), *y = put(input + n, n), *scratch = room(2 * n);
  centre(x, n);
  remove_mean(y, n);
  double low = p[0], high = p[1], tolerance = 5e-5 * (high - low);
  double at[3] = {(low + high) / 2, low, high}, power[3];
  FOR(k, 3) power[k] = tone_power(x, y, n, at[k], scratch);
  while (fmax(at[0] - low, high - at[0]) > 1.5 * tolerance) {
    double slope = (power[1] - power[0]) / (at[1] - at[0]);
    double bend = ((power[2] - power[0]) / (at[2] - at[0]) - slope) / (at[2] - at[1]);
    double move = (at[1] - at[0] - slope / bend) / 2;
    if (fabs(move) < tolerance) move = high - at[0] > at[0] - low ? tolerance : -tolerance;
    double loser = at[0] + move, loser_power = tone_power(x, y, n, loser, scratch);
    if (loser_power > power[0]) {
      double best_power = loser_power;
      loser = at[0], loser_power = power[0], at[0] += move, power[0] = best_power;
    }
    *(loser < at[0] ? &low : &high) = loser;
    if (power[1] >= power[2]) at[2] = at[1], power[2] = power[1];
    at[1] = loser, power[1] = loser_power;
  }
  return take(at, *length = 1);
}
