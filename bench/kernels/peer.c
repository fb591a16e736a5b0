// C as a peer: peer INPUT SECONDS KERNEL N P...
// The algorithms are those of assembly/, as plain loops for the compiler to vectorise.
// Like the typed face, a call checks its input and gives its result in memory of its own.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define FOR(i, count) for (int i = 0; i < (count); i++)

static double workspace[1 << 21] __attribute__((aligned(64))), *next;

static double *room(int count) {
  double *start = next;
  next += (count + 7) & ~7;
  return start;
}

static double *zeros(int count) { return memset(room(count), 0, 8 * count); }

static double *take(const double *values, int count) {
  return memcpy(malloc(8 * count), values, 8 * count);
}

static double dot(const double *a, const double *b, int n) {
  double sums[8] = {0}, total = 0;
  int i = 0;
  for (; i + 8 <= n; i += 8) FOR(lane, 8) sums[lane] += a[i + lane] * b[i + lane];
  for (; i < n; i++) total += a[i] * b[i];
  FOR(lane, 8) total += sums[lane];
  return total;
}

static double *put(const double *values, int count) {
  double *copy = memcpy(room(count), values, 8 * count);
  if (dot(copy, copy, count) > 1e200) abort();
  return copy;
}

static double mean_of(const double *values, int n) {
  double sum = 0;
  FOR(i, n) sum += values[i];
  return sum / n;
}

static void remove_mean(double *values, int n) {
  double mean = mean_of(values, n);
  FOR(i, n) values[i] -= mean;
}

/** Moves the middle of the range to zero. */
static void centre(double *x, int n) {
  double low = x[0], high = x[0];
  FOR(i, n) low = fmin(low, x[i]), high = fmax(high, x[i]);
  FOR(i, n) x[i] -= (low + high) / 2;
}

#include "fft.h"
#include "correlation.h"
#include "decimals.h"
#include "least-squares.h"
#include "periodogram.h"

static double now_s(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

/** `input` is x, y and the columns. Each gives its result and sets its length. */
typedef double *Kernel(const double *input, int n, const double *p, int *length);

int main(int argc, char **argv) {
  const struct { const char *name; Kernel *run; } kernels[] = {
      {"autocorrelation", autocorrelation},
      {"slidingAutocorrelation", sliding_autocorrelation},
      {"crossCorrelation", cross_correlation},
      {"leastSquares", least_squares},
      {"polynomialTrend", polynomial_trend},
      {"periodogram", periodogram},
      {"fitTone", fit_tone},
      {"refinePeak", refine_peak},
      {"decimalLines", decimal_lines},
  };
  static double input[1 << 19];
  FILE *file = fopen(argv[1], "rb");
  if (!file || !fread(input, 8, 1 << 19, file)) return 1;
  Kernel *volatile run = NULL;
  FOR(i, (int)(sizeof kernels / sizeof *kernels)) if (!strcmp(kernels[i].name, argv[3])) run = kernels[i].run;
  double p[3], sum = 0;
  int n = atoi(argv[4]), length;
  FOR(i, argc - 5) p[i] = atof(argv[5 + i]);
  fit_window_series();
  fill_tables();

  next = workspace;
  double *result = run(input, n, p, &length);
  FOR(i, length) sum += fabs(result[i]);
  while (getchar() != EOF) {
    double best = 1e9, end = now_s() + atof(argv[2]);
    for (int calls = 1; best == 1e9 || now_s() < end;) {
      double start = now_s();
      FOR(call, calls) next = workspace, free(run(input, n, p, &length));
      double taken = now_s() - start;
      if (taken < 5e-4) calls *= 2;
      else best = fmin(best, taken / calls);
    }
    printf("%.6g %.12g\n", best, sum);
    fflush(stdout);
  }
}
