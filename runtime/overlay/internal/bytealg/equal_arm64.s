// The runtime defines memequal.
