/** Two transforms at once, one in each lane. */
typedef double Pair __attribute__((vector_size(16)));
typedef struct { Pair re, im; } Point;

static int fft_size(double points) {
  int size = 64;
  while (size < points) size *= 2;
  return size;
}

#define SPOKES 512
#define SPOKE (2 * M_PI / SPOKES)

static Pair wheel[SPOKES], first_roots[26];

static void fill_tables(void) {
  FOR(k, SPOKES) wheel[k] = (Pair){cos(k * SPOKE), sin(k * SPOKE)};
  FOR(level, 26) first_roots[level] = (Pair){cos(M_PI / (2 << level)), sin(M_PI / (2 << level))};
}

/** Keeps -ffast-math from cancelling a rounding. */
static inline Pair opaque(Pair value) {
#ifdef __x86_64__
  __asm__("" : "+x"(value));
#else
  __asm__("" : "+w"(value));
#endif
  return value;
}

/** In pairs, because the compiler does not vectorise a table look-up. n is even. */
static void phasors(const double *x, int n, double f, double *restrict cosines, double *restrict sines) {
  typedef unsigned Bits __attribute__((vector_size(16)));
  const double fifth = pow(SPOKE, 5) / 120;
  for (int i = 0; i < n; i += 2) {
    Pair place = *(Pair *)(x + i) * (SPOKES * f);
    Pair shifted = opaque(place + 0x1.8p52), rest = place - opaque(shifted - 0x1.8p52);
    Bits spokes = (Bits)shifted;
    Pair first = wheel[spokes[0] & (SPOKES - 1)], second = wheel[spokes[2] & (SPOKES - 1)];
    Pair square = rest * rest;
    Pair sine = rest * (SPOKE - 5 * fifth / 256 + square * (5 * fifth / 16 - pow(SPOKE, 3) / 6));
    Pair cosine = 1 + square * (-pow(SPOKE, 2) / 2 + square * (pow(SPOKE, 4) / 24));
    Pair spoke_cosine = {first[0], second[0]}, spoke_sine = {first[1], second[1]};
    *(Pair *)(cosines + i) = spoke_cosine * cosine - spoke_sine * sine;
    *(Pair *)(sines + i) = spoke_sine * cosine + spoke_cosine * sine;
  }
}

static const Pair *roots_of(int count) {
  Pair *roots = (Pair *)room(2 * count);
  roots[0] = (Pair){1, 0};
  for (int known = 1, level = 0; known < count; known *= 2, level++) {
    Pair turn = first_roots[level], quarter_on = {-turn[1], turn[0]};
    FOR(k, known) roots[known + k] = roots[k][0] * turn + roots[k][1] * quarter_on;
  }
  return roots;
}

static const int *order_of(int size) {
  int *order = (int *)room(size / 2);
  order[0] = 0;
  for (int known = 1, bit = size / 2; bit; known *= 2, bit /= 2)
    FOR(k, known) order[known + k] = order[k] + bit;
  return order;
}

static inline Point plus(Point a, Point b) { return (Point){a.re + b.re, a.im + b.im}; }

static inline Point minus(Point a, Point b) { return (Point){a.re - b.re, a.im - b.im}; }

static inline Point times(Point a, Point b) {
  return (Point){a.re * b.re - a.im * b.im, a.im * b.re + a.re * b.im};
}

static inline Point in_both_lanes(Pair root) { return (Point){{root[0], root[0]}, {root[1], root[1]}}; }

static void fft(Point *restrict points, int size, const Pair *restrict roots, int block) {
  int length = size;
  if (__builtin_ctz(size) & 1) {
    Point root = in_both_lanes(roots[block]);
    length /= 2, block *= 2;
    FOR(j, length) {
      Point a = points[j], b = times(points[j + length], root);
      points[j] = plus(a, b), points[j + length] = minus(a, b);
    }
  }
  for (long quarter = length / 4; quarter; quarter /= 4, block *= 4) {
    long k = block;
    for (Point *start = points; start < points + size; start += 4 * quarter, k++) {
      Point root = in_both_lanes(roots[k]), next_root = in_both_lanes(roots[2 * k]);
      for (Point *p = start; p < start + quarter; p++) {
        Point a = p[0], b = p[quarter], c = times(p[2 * quarter], root), d = times(p[3 * quarter], root);
        Point sum = plus(a, c), low = times(plus(b, d), next_root);
        Point gap = minus(a, c), high = times(minus(b, d), next_root);
        p[0] = plus(sum, low), p[quarter] = minus(sum, low);
        p[2 * quarter] = (Point){gap.re - high.im, gap.im + high.re};
        p[3 * quarter] = (Point){gap.re + high.im, gap.im - high.re};
      }
    }
  }
}
