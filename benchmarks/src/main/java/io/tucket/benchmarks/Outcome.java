package io.tucket.benchmarks;

/** How long a decomposition took, and its true relative error. */
record Outcome(double millis, double error) {}
