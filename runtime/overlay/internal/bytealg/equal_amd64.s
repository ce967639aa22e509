# The runtime defines memequal.
