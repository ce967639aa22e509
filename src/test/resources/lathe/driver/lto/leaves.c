int elsewhere(int x) { return x * 77 + 1; }
