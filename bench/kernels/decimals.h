static char *text_of(const double *input, int n, int width) {
  char *text = malloc(n * (8 * width + 1) + 1), *at = text;
  FOR(line, n) {
    FOR(j, width) at += sprintf(at, "%8.2f", 30 * input[j * n + line]);
    at += sprintf(at, "\n");
  }
  return text;
}

static double *decimal_lines(const double *input, int n, const double *p, int *length) {
  static const double powers[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  static char *source;
  int width = p[0], bytes = n * (8 * width + 1);
  if (!source) source = text_of(input, n, width);
  const unsigned char *text = memcpy(room(bytes / 8 + 1), source, bytes), *at = text;
  double *table = room(n * width), *row = table, *ends = room(n), *counts = room(n);
  for (int line = 0; at < text + bytes; at++, line++, row += width) {
    int count = 0;
    for (; count < width; count++) {
      while (*at == ' ') at++;
      const unsigned char *end = at;
      double sign = 1;
      if (*end == '-') end++, sign = -1;
      if (*end - 48u > 9) break;
      const unsigned char *first = end;
      long long digits = 0;
      for (; *end - 48u <= 9; end++) digits = 10 * digits + (*end - 48);
      int whole = end - first, decimals = 0;
      if (*end == '.') {
        for (end++; *end - 48u <= 9; end++) digits = 10 * digits + (*end - 48);
        decimals = end - first - whole - 1;
      }
      if (whole + decimals > 15 || *end > ' ') break;
      row[count] = sign * digits / powers[decimals];
      at = end;
    }
    while (*at == ' ') at++;
    while (*at == '\r') at++;
    if (*at != '\n') count = -1;
    while (*at != '\n') at++;
    ends[line] = at - text, counts[line] = count;
  }
  return take(table, *length = n * width);
}
