#include <math.h>

static inline double diagonal(double a, double b) { return hypot(a, b); }
